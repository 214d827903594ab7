// Inserts n random keys into a binary search tree of records, and sums the depths of its nodes.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

function addKey(tree, key) {
  if (tree === null) return { key, left: null, right: null };
  if (key < tree.key) {
    tree.left = addKey(tree.left, key);
  } else if (key > tree.key) {
    tree.right = addKey(tree.right, key);
  }
  return tree;
}

function depths(tree, depth) {
  if (tree === null) return 0;
  return depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1);
}

const n = Number(process.argv[2]);
let root = null;
for (let i = 0; i < n; i++) {
  root = addKey(root, nextRandom());
}
console.log(depths(root, 1));

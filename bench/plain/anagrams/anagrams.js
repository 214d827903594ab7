// Groups n random words into anagram classes, and sums the squares of the classes' sizes.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const letters = "aeéinorsßtuø";

function spell(r) {
  const letterAt = (_, i) => letters[Math.floor(r / 12 ** (i + 1)) % 12];
  return Array.from({ length: 4 + (r % 4) }, letterAt).join("");
}

const n = Number(process.argv[2]);
const classes = new Map();
for (let i = 0; i < n; i++) {
  const word = spell(nextRandom());
  const signature = word.split("").sort().join("");
  if (!classes.has(signature)) classes.set(signature, []);
  classes.get(signature).push(word);
}
console.log([...classes.values()].reduce((total, group) => total + group.length ** 2, 0));

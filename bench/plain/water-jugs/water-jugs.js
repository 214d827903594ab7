// Searches breadth first all states of two jugs that hold n and n + 1, and sums their depths.
const n = Number(process.argv[2]);
const [capA, capB] = [n, n + 1];

function moves([a, b]) {
  const toB = Math.min(a, capB - b);
  const toA = Math.min(b, capA - a);
  return [
    [capA, b],
    [a, capB],
    [0, b],
    [a, 0],
    [a - toB, b + toB],
    [a + toA, b - toA],
  ];
}

const seen = new Set(["0,0"]);
let frontier = [[0, 0]];
let total = 0;
for (let depth = 0; frontier.length > 0; depth++) {
  total += depth * frontier.length;
  const found = [];
  for (const state of frontier.flatMap(moves)) {
    const key = `${state[0]},${state[1]}`;
    if (!seen.has(key)) {
      seen.add(key);
      found.push(state);
    }
  }
  frontier = found;
}
console.log(total);

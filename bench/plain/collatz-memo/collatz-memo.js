// Sums the lengths of the Collatz chains from 1 to n, with a memo table.
const memo = new Map([[1, 0]]);

function chain(k) {
  if (memo.has(k)) return memo.get(k);
  const steps = chain(k % 2 === 0 ? k / 2 : 3 * k + 1) + 1;
  memo.set(k, steps);
  return steps;
}

const n = Number(process.argv[2]);
let total = 0;
for (let k = 1; k <= n; k++) {
  total += chain(k);
}
console.log(total);

// Applies n random transfers to a map of account records, refusing overdrafts, and scores them.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const nameOf = (k) => `konto-${k % 1000}`;
const transferOf = (r) => ({ from: nameOf(r), to: nameOf(Math.floor(r / 1000)), amount: r % 397 });

const n = Number(process.argv[2]);
const accounts = new Map();
for (let k = 0; k < 1000; k++) {
  accounts.set(nameOf(k), { balance: 500, refused: 0 });
}
for (let i = 0; i < n; i++) {
  const transfer = transferOf(nextRandom());
  const payer = accounts.get(transfer.from);
  if (payer.balance < transfer.amount) {
    payer.refused++;
  } else {
    payer.balance -= transfer.amount;
    accounts.get(transfer.to).balance += transfer.amount;
  }
}
console.log([...accounts.values()].reduce((total, a) => total + a.balance * (a.refused + 1), 0));

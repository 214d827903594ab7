// Compresses a random text of n letters with LZW, and prints a checksum of the codes.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const n = Number(process.argv[2]);
const alphabet = "abcdéλ";
const text = Array.from({ length: n }, nextRandom)
  .map((r) => alphabet[Math.min(r % 6, Math.floor(r / 6) % 6)])
  .join("");
const table = new Map([...alphabet].map((c, i) => [c, i]));
const codes = [];
let phrase = "";
for (const c of text) {
  const longer = phrase + c;
  if (table.has(longer)) {
    phrase = longer;
  } else {
    codes.push(table.get(phrase));
    table.set(longer, table.size);
    phrase = c;
  }
}
codes.push(table.get(phrase));
console.log(codes.reduce((total, code) => (total * 31 + code) % 1000000007, 0));

// Indexes n random documents by word, and counts the hits of 200 queries for two words.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const wordOf = (k) => `wört${k % 500}`;

const n = Number(process.argv[2]);
const randomDocument = () => Array.from({ length: 10 }, () => wordOf(nextRandom()));
const documents = Array.from({ length: n }, randomDocument);
const postings = new Map();
documents.forEach((terms, id) => {
  for (const term of terms) {
    if (!postings.has(term)) postings.set(term, new Set());
    postings.get(term).add(id);
  }
});
const having = (k) => postings.get(wordOf(k)) ?? new Set();
let total = 0;
for (let q = 0; q < 200; q++) {
  const other = having(7 * q + 1);
  total += [...having(q)].filter((id) => other.has(id)).length;
}
console.log(total);

// Counts the words of a random text of n words, and scores the ten most frequent.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const syllables = ["ka", "lö", "mi", "ñu", "ro", "sé", "ta", "vin"];
const spell = (k) => (k < 8 ? syllables[k] : spell(Math.floor(k / 8)) + syllables[k % 8]);

const n = Number(process.argv[2]);
const text = Array.from({ length: n }, nextRandom)
  .map((r) => spell(r % ((Math.floor(r / 7) % 5000) + 1)))
  .join(" ");
const counts = new Map();
for (const word of text.split(" ")) {
  counts.set(word, (counts.get(word) ?? 0) + 1);
}
const top = [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, 10);
console.log(top.reduce((total, [word, times]) => total + word.length * times, counts.size));

const n = Number(process.argv[2]);
const vocabulary = Array.from({ length: 2000 }, (_, i) => `word${i}`);
const counts = new Map();
for (let i = 0; i < n; i++) {
  const word = vocabulary[((i * i) % 1000003) % 2000];
  counts.set(word, (counts.get(word) ?? 0) + 1);
}
console.log(`(${counts.size}, ${Math.max(...counts.values())})`);

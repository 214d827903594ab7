const n = Number(process.argv[2]);
const counts = new Map();
for (let i = 0; i < n; i++) {
  const key = (i * i) % 2000003;
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
let total = 0;
for (const key of counts.keys()) total += key;
console.log(`(${counts.size}, ${total})`);

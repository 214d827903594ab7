const n = Number(process.argv[2]);
const counts = new Map();
for (let i = 0; i < n; i++) {
  const key = `user${(i * 7919) % 10000019}`;
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
let total = 0;
for (const count of counts.values()) total += count;
console.log(`(${counts.size}, ${total})`);

const n = Number(process.argv[2]);
const counts = new Map();
for (let i = 0; i < n; i++) {
  const page = `/articles/${((i * i) % 1000003) % 400000}`;
  counts.set(page, (counts.get(page) ?? 0) + 1);
}
const busiest = [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, 3);
console.log(`[${busiest.map(([page]) => `"${page}"`).join(", ")}]`);

// A Set compares arrays by identity, so a square is packed into one number.
const n = Number(process.argv[2]);
const isFree = (x, y) => x >= 0 && y >= 0 && x < n && y < n && (x * 7 + y * 13) % 17 !== 4;
const seen = new Set([0]);
let edge = [[0, 0]];
while (edge.length > 0) {
  const next = [];
  const visit = (x, y) => {
    if (!isFree(x, y) || seen.has(x * n + y)) return;
    seen.add(x * n + y);
    next.push([x, y]);
  };
  for (const [x, y] of edge) {
    visit(x + 1, y);
    visit(x - 1, y);
    visit(x, y + 1);
    visit(x, y - 1);
  }
  edge = next;
}
console.log(seen.size);

// Writes n log lines, parses them into records, and sums each city's slowest successful request.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const cities = ["Zürich", "Kraków", "Málaga", "Oslo", "Århus", "Nîmes", "Bonn"];

function write(r) {
  const status = r % 11 === 0 ? 500 : 200;
  return `city=${cities[r % 7]}${r % 30} status=${status} ms=${Math.floor(r / 13) % 90001}`;
}

const parse = (line) => Object.fromEntries(line.split(" ").map((field) => field.split("=")));

const n = Number(process.argv[2]);
const log = Array.from({ length: n }, nextRandom).map(write).join("\n");
const entries = log
  .split("\n")
  .map(parse)
  .filter((entry) => entry.status === "200");
const slowest = new Map();
for (const entry of entries) {
  slowest.set(entry.city, Math.max(slowest.get(entry.city) ?? 0, Number(entry.ms)));
}
console.log([...slowest.values()].reduce((total, ms) => total + ms, 0));

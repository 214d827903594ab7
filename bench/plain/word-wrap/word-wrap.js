// Wraps n random words into framed lines of 40 columns, and prints a checksum of the page.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const n = Number(process.argv[2]);
const width = 40;
const sample = "a the café naïve über straße jalapeño of river smörgåsbord and λόγος";
const vocabulary = sample.split(" ");
const lines = [];
let line = "";
for (let i = 0; i < n; i++) {
  const word = vocabulary[nextRandom() % vocabulary.length];
  if (line === "") {
    line = word;
  } else if (line.length + 1 + word.length <= width) {
    line += ` ${word}`;
  } else {
    lines.push(line);
    line = word;
  }
}
lines.push(line);
const page = lines.map((text) => `│${text.padEnd(width, "·")}│`).join("\n");
let total = 0;
for (let i = 0; i < page.length; i++) {
  total = (total * 31 + page.charCodeAt(i)) % 1000000007;
}
console.log(total);

// Learns which words follow each pair in a text of n words, babbles n more, and counts the letters.
const syllables = "ka lö mi ré su ña to că vel ør shi þu".split(" ");
const random = (seed) => (seed * 48271) % 2147483647;

const n = Number(process.argv[2]);
const text = [];
for (let seed = 1; text.length < n; seed = random(seed)) {
  text.push(syllables[seed % 12] + syllables[Math.floor(seed / 12) % 12]);
}
const model = new Map();
for (let i = 0; i < n; i++) {
  const pair = `${text[i]} ${text[(i + 1) % n]}`;
  if (!model.has(pair)) {
    model.set(pair, []);
  }
  model.get(pair).push(text[(i + 2) % n]);
}
const said = text.slice(0, 2);
for (let seed = 7; said.length < n; seed = random(seed)) {
  const options = model.get(`${said.at(-2)} ${said.at(-1)}`);
  said.push(options[seed % options.length]);
}
console.log(String(said.join("").length));

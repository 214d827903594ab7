// Counts the dictionary words that are one edit away from each of n made-up words.
const letters = [..."aeéiöuklmnrsßtž"];

function spell(code) {
  return code === 0 ? "" : letters[code % 15] + spell(Math.floor(code / 15));
}

function edits(word) {
  const found = [];
  for (let i = 0; i <= word.length; i++) {
    const head = word.slice(0, i);
    const tail = word.slice(i);
    const after = word.slice(i + 1);
    if (tail !== "") {
      found.push(head + after);
      found.push(...letters.map((letter) => head + letter + after));
    }
    found.push(...letters.map((letter) => head + letter + tail));
  }
  return found;
}

const n = Number(process.argv[2]);
const dictionary = new Set();
for (let i = 0; i < 20000; i++) {
  dictionary.add(spell(3375 + ((i * 7919) % 700001)));
}
let total = 0;
for (let i = 0; i < n; i++) {
  const word = spell(3375 + ((i * 104729) % 700001));
  total += new Set(edits(word).filter((edit) => dictionary.has(edit))).size;
}
console.log(String(total));

// Makes a deterministic automaton for "the nth letter from the end is ä", and counts its states.
const n = Number(process.argv[2]);
const alphabet = ["ä", "b", "ç"];
const rules = new Map();
const loops = alphabet.map((letter) => ({ letter, to: 0 }));
rules.set(0, [{ letter: "ä", to: 1 }, ...loops]);
for (let from = 1; from < n; from++) {
  rules.set(
    from,
    alphabet.map((letter) => ({ letter, to: from + 1 })),
  );
}

function move(states, letter) {
  const targets = new Set();
  for (const state of states) {
    for (const rule of rules.get(state) ?? []) {
      if (rule.letter === letter) {
        targets.add(rule.to);
      }
    }
  }
  return [...targets].sort((a, b) => a - b);
}

const seen = new Set(["0"]);
const pending = [[0]];
while (pending.length > 0) {
  const states = pending.pop();
  for (const letter of alphabet) {
    const next = move(states, letter);
    const key = next.join(",");
    if (!seen.has(key)) {
      seen.add(key);
      pending.push(next);
    }
  }
}
console.log(String(seen.size));

// Tokenises n arithmetic expressions, evaluates them by recursive descent, and sums the values.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

const isDigit = (c) => c >= "0" && c <= "9";

function scan(text) {
  const tokens = [];
  let i = 0;
  while (i < text.length) {
    if (text[i] === " ") {
      i++;
    } else if (isDigit(text[i])) {
      const start = i;
      while (i < text.length && isDigit(text[i])) i++;
      tokens.push(Number(text.slice(start, i)));
    } else {
      tokens.push(text[i++]);
    }
  }
  tokens.push("end");
  return tokens;
}

function factor(tokens, i) {
  if (tokens[i] !== "(") return [tokens[i], i + 1];
  const [value, j] = expression(tokens, i + 1);
  return [value, j + 1];
}

function term(tokens, i) {
  const [left, j] = factor(tokens, i);
  if (tokens[j] !== "×") return [left, j];
  const [right, k] = term(tokens, j + 1);
  return [left * right, k];
}

function expression(tokens, i) {
  const [left, j] = term(tokens, i);
  if (tokens[j] !== "+") return [left, j];
  const [right, k] = expression(tokens, j + 1);
  return [left + right, k];
}

const write = (r) =>
  `(${r % 97} + ${r % 13}) × ${r % 7} + ${r % 1000} × (${r % 11} + 2 × (${r % 5} + 1))`;

const n = Number(process.argv[2]);
let total = 0;
for (let i = 0; i < n; i++) {
  total += expression(scan(write(nextRandom())), 0)[0];
}
console.log(total);

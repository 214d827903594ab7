// Run-length encodes a random text of n runs, parses it back, and sums the two lengths.
let seed = 42;

function nextRandom() {
  seed = (seed * 48271) % 2147483647;
  return seed;
}

function encode(text) {
  let out = "";
  let i = 0;
  while (i < text.length) {
    let end = i;
    while (end < text.length && text[end] === text[i]) end++;
    out += `${end - i}${text[i]}`;
    i = end;
  }
  return out;
}

function decode(packed) {
  let out = "";
  let times = 0;
  for (const c of packed) {
    if (c >= "0" && c <= "9") {
      times = times * 10 + Number(c);
    } else {
      out += c.repeat(times);
      times = 0;
    }
  }
  return out;
}

const n = Number(process.argv[2]);
const text = Array.from({ length: n }, nextRandom)
  .map((r) => "aßcжe"[r % 5].repeat((Math.floor(r / 5) % 12) + 1))
  .join("");
const packed = encode(text);
const unpacked = decode(packed);
console.log(unpacked === text ? packed.length + unpacked.length : -1);

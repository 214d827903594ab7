// Derives the tables, series and split constants of std/constants.gg.
import {
  atan2,
  exp,
  floatOf,
  LN2,
  log,
  ONE,
  over,
  PI,
  PLACES,
  type Real,
  realOf,
  roundedAt,
  sin,
} from "./exact-reals.js";

const WIDTH = 80;

function literal(float: number): string {
  return String(float).replace(/^-?\d+$/, "$&.0");
}

function upTo(count: number, from: number = 0): bigint[] {
  return Array.from({ length: count }, (_, at) => BigInt(from + at));
}

function constant(name: string, value: Real): string {
  return `${name} = ${literal(floatOf(value))};`;
}

/** Floats of so many bits each, whose sum is `value`. */
function split(value: Real, ...bits: number[]): number[] {
  if (bits.length === 0) return [];
  const part = floatOf(value, bits[0]);
  return [part, ...split(value - realOf(part), ...bits.slice(1))];
}

/** The high part has 26 bits, so that its product with another such is exact. */
function halves(value: Real): number[] {
  return split(value, 26, 53);
}

/** The high part is a multiple of 2^-42, so that any exponent times log 2, plus one of them, is exact. */
function aligned(value: Real): number[] {
  const high = roundedAt(value, -42);
  return [floatOf(high), floatOf(value - high)];
}

function parts(name: string, floats: readonly number[]): string {
  const suffixOf = (at: number): string => (floats.length > 2 ? `${at + 1}` : ["High", "Low"][at]);
  return floats.map((float, at) => `${name}${suffixOf(at)} = ${literal(float)};`).join("\n");
}

function table(name: string, entries: readonly string[]): string {
  const rows = [""];
  for (const entry of entries) {
    if (`        ${rows.at(-1)} ${entry},`.length > WIDTH) rows.push("");
    rows[rows.length - 1] = `${rows.at(-1)} ${entry},`.trim();
  }
  const body = rows.map((row) => `        ${row}`).join("\n");
  return `${name} = i => !tupEl < ((\n${body}\n), i);`;
}

function tables(name: string, pairs: readonly number[][]): string {
  const column = (at: number): string[] => pairs.map((pair) => literal(pair[at]));
  return `${table(`${name}High`, column(0))}\n\n${table(`${name}Low`, column(1))}`;
}

/** The polynomial with these coefficients, lowest first, by Horner's rule. */
function series(name: string, coefficients: readonly Real[]): string {
  const body = coefficients
    .map((each) => literal(floatOf(each)))
    .reduceRight((rest, each) => `${each} + x * (${rest})`);
  return `${name} = x => $(${body});`;
}

function inverseFactorial(n: bigint): Real {
  return n === 0n ? ONE : inverseFactorial(n - 1n) / n;
}

function alternating(coefficients: readonly Real[]): Real[] {
  return coefficients.map((each, at) => (at % 2 === 0 ? -each : each));
}

/** The text of std/constants.gg, before it is formatted. */
function mathsConstants(): string {
  const stepsPerRadian = over(32n * ONE, PI);
  const digitAt = (i: bigint): string => `${(stepsPerRadian >> (PLACES - 24n * i)) & 0xffffffn}`;
  const [log2OfE, log10OfE] = [over(ONE, LN2), over(ONE, log(10n * ONE))];
  const sections = [
    [
      "log 2, and the logarithms of e.",
      parts("ln2", aligned(LN2)),
      parts("log2OfE", halves(log2OfE)),
      parts("log10OfE", halves(log10OfE)),
    ],
    [
      "log((45 + i) / 64).",
      tables(
        "log",
        upTo(47, 45).map((i) => aligned(log((i * ONE) / 64n))),
      ),
    ],
    [
      "2 atanh s = 2s + s^3 atanhSeries(s^2).",
      series(
        "atanhSeries",
        [3n, 5n, 7n, 9n].map((n) => (2n * ONE) / n),
      ),
    ],
    [
      "The step of `exp`, log 2 / 32. A 16-bit count times its high part is exact.",
      parts("expStep", split(LN2 / 32n, 37, 53)),
      constant("expStepsPerUnit", 32n * log2OfE),
    ],
    [
      "2^(i / 32).",
      tables(
        "exp",
        upTo(32).map((i) => split(exp((i * LN2) / 32n), 53, 53)),
      ),
    ],
    ["exp r = 1 + r + r^2 expSeries(r).", series("expSeries", upTo(6, 2).map(inverseFactorial))],
    [
      "The step of `sin`, π / 32. A 20-bit count times its first three parts is exact.",
      parts("arc", split(PI / 32n, 33, 33, 33, 53)),
      parts("arc", halves(PI / 32n)),
      constant("arcsPerRadian", stepsPerRadian),
    ],
    [
      "32 / π in base 2^24. Digit 3 is its whole part.",
      table("arcsPerRadianDigit", upTo(55, -3).map(digitAt)),
    ],
    [
      "sin(iπ / 32).",
      tables(
        "sin",
        upTo(64).map((i) => halves(roundedAt(sin((i * PI) / 32n), -200))),
      ),
    ],
    [
      "sin d = d + d^3 sinSeries(d^2).",
      series("sinSeries", alternating([3n, 5n, 7n, 9n].map(inverseFactorial))),
    ],
    [
      "cos d = 1 + d^2 cosSeries(d^2).",
      series("cosSeries", alternating([2n, 4n, 6n, 8n].map(inverseFactorial))),
    ],
    ["π / 2.", parts("rightAngle", split(PI / 2n, 53, 53))],
    [
      "atan(i / 16).",
      tables(
        "atan",
        upTo(17).map((i) => split(atan2(i * ONE, 16n * ONE), 53, 53)),
      ),
    ],
    [
      "atan u = u + u^3 atanSeries(u^2).",
      series("atanSeries", alternating([3n, 5n, 7n, 9n, 11n].map((n) => ONE / n))),
    ],
  ];
  return `* Generated by scripts/maths-constants.ts. The series are Taylor's. A number
* that needs more than one float is the sum of its parts.
{
${sections.map((lines) => `* ${lines.join("\n")}`).join("\n\n")}
}
`;
}

process.stdout.write(mathsConstants());

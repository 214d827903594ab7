// Real numbers as `bigint`s with 1,400 binary places, and the elementary functions as plain series.
// That holds every float exactly, with 300 bits to spare below the smallest.

export type Real = bigint;

export const PLACES = 1400n;
export const ONE: Real = 1n << PLACES;

export function times(a: Real, b: Real): Real {
  return (a * b) / ONE;
}

export function over(a: Real, b: Real): Real {
  return (a << PLACES) / b;
}

export function magnitude(a: Real): Real {
  return a < 0n ? -a : a;
}

export function bitLength(a: bigint): number {
  return magnitude(a).toString(2).length;
}

export function realOf(float: number): Real {
  let [whole, places] = [float, 0n];
  for (; !Number.isInteger(whole); places++) whole *= 2;
  return BigInt(whole) << (PLACES - places);
}

/** `a` to the nearest multiple of 2 to the power `exponent`. */
export function roundedAt(a: Real, exponent: number): Real {
  const dropped = PLACES + BigInt(exponent);
  return ((a + (1n << (dropped - 1n))) >> dropped) << dropped;
}

/** The nearest float that has at most `bits` significant bits. */
export function floatOf(a: Real, bits: number = 53): number {
  const exponent = Math.max(bitLength(a) - Number(PLACES) - bits, -1074);
  let float = Number(roundedAt(a, exponent) >> (PLACES + BigInt(exponent)));
  for (let step = 0; step < Math.abs(exponent); step++) float *= exponent < 0 ? 0.5 : 2;
  return float;
}

/** The sum of x^n / n! for the n from `first` on in steps of two, with these signs. */
function factorialSeries(x: Real, first: 0n | 1n, sign: 1n | -1n): Real {
  const square = sign * times(x, x);
  let sum = 0n;
  for (let term = first ? x : ONE, n = first; term !== 0n; n += 2n) {
    sum += term;
    term = times(term, square) / ((n + 1n) * (n + 2n));
  }
  return sum;
}

/** The sum of x^n / n for odd n: the arctangent if the signs alternate, else the hyperbolic one. */
function oddSeries(x: Real, sign: 1n | -1n): Real {
  const square = sign * times(x, x);
  let sum = 0n;
  for (let power = x, n = 1n; power !== 0n; n += 2n, power = times(power, square)) sum += power / n;
  return sum;
}

/** By Machin's formula. */
export const PI: Real = 16n * oddSeries(ONE / 5n, -1n) - 4n * oddSeries(ONE / 239n, -1n);
export const LN2: Real = 2n * oddSeries(ONE / 3n, 1n);

export function sqrt(a: Real): Real {
  if (a === 0n) return 0n;
  let root = 1n << BigInt((bitLength(a << PLACES) >> 1) + 1);
  for (let next = (root + over(a, root)) / 2n; next < root; next = (root + over(a, root)) / 2n) {
    root = next;
  }
  return root;
}

export function exp(a: Real): Real {
  return (factorialSeries(a % LN2, 0n, 1n) + factorialSeries(a % LN2, 1n, 1n)) << (a / LN2);
}

export function log(a: Real): Real {
  const exponent = BigInt(bitLength((a * 3n) / 2n)) - PLACES - 1n;
  const near1 = a >> exponent;
  return exponent * LN2 + 2n * oddSeries(over(near1 - ONE, near1 + ONE), 1n);
}

export function sin(a: Real): Real {
  return factorialSeries(a % (2n * PI), 1n, -1n);
}

export function cos(a: Real): Real {
  return factorialSeries(a % (2n * PI), 0n, -1n);
}

export function atan2(y: Real, x: Real): Real {
  if (y < 0n) return -atan2(-y, x);
  if (x < 0n) return PI - atan2(y, -x);
  if (y > x) return PI / 2n - atan2(x, y);
  // Turning back by an eighth keeps the series short.
  return 2n * y > x ? PI / 4n + atan2(y - x, y + x) : oddSeries(over(y, x), -1n);
}

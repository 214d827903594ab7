// The programs in bench/plain/. A model wrote each from the manual alone, as a newcomer would, and
// nobody has tuned one since. Keep them so: they show what a first attempt gets.
import { existsSync } from "node:fs";

export interface PlainProgram {
  readonly name: string;
  /** Its argument natively, and in the evaluator. */
  readonly native: number;
  readonly evaluator: number;
}

/** The twin in C or JavaScript takes about 0.2 s at the first size, and Python 0.5 s at the second. */
const SIZES: Readonly<Record<string, readonly [number, number]>> = {
  anagrams: [68_000, 130_000],
  "bank-queue": [24_000_000, 690_000],
  "bellman-ford": [8500, 1750],
  "big-factorial": [14_000, 2700],
  calculator: [110_000, 58_000],
  cholesky: [1250, 380],
  "coin-change": [1_100_000, 71_000],
  "collatz-memo": [180_000, 450_000],
  crc32: [51_000_000, 1_900_000],
  dijkstra: [720_000, 73_000],
  "edit-distance": [9900, 1400],
  fft: [1900, 200],
  gauss: [1100, 280],
  "gift-wrap": [750_000, 15_000],
  inversions: [6_600_000, 280_000],
  "inverted-index": [42_000, 85_000],
  islands: [3700, 920],
  "k-means": [370_000, 16_000],
  ledger: [990_000, 490_000],
  life: [22_000, 340],
  "log-report": [50_000, 210_000],
  lzw: [400_000, 880_000],
  "markov-text": [150_000, 400_000],
  "matrix-chain": [970, 240],
  pendulum: [4_500_000, 600_000],
  "prime-ring": [9, 7],
  "prime-rows": [18, 16],
  quicksort: [1_800_000, 180_000],
  "radix-sort": [8_500_000, 290_000],
  rc4: [18_000_000, 1_300_000],
  "ring-road": [160_000, 4000],
  "rising-run": [2_900_000, 350_000],
  "run-length": [250_000, 300_000],
  runoff: [120_000, 145_000],
  sandpile: [155, 62],
  "search-tree": [220_000, 160_000],
  "shell-sort": [1_200_000, 170_000],
  "spell-check": [5000, 21_000],
  "stack-machine": [13_000_000, 440_000],
  "subset-automaton": [14, 15],
  "topological-sort": [3_700_000, 240_000],
  turmite: [47_000_000, 3_800_000],
  "union-find": [2_200_000, 230_000],
  viterbi: [750_000, 11_000],
  "water-jugs": [18_000, 77_000],
  wave: [610_000, 3800],
  "word-count": [210_000, 450_000],
  "word-wrap": [240_000, 550_000],
};

export const PLAIN_PROGRAMS: readonly PlainProgram[] = Object.entries(SIZES).map(
  ([name, [native, evaluator]]) => ({ name, native, evaluator }),
);

export function plainFile({ name }: PlainProgram, extension: string): string {
  return `bench/plain/${name}/${name}.${extension}`;
}

/** The others work on maps, sets and strings, and have a twin in JavaScript. */
export function hasTwinInC(program: PlainProgram): boolean {
  return existsSync(plainFile(program, "c"));
}

// Runs compiled patterns by backtracking. No choice is tried twice at one position, so a search
// is linear in the text. compiler/runtime/values/regex.c is the same matcher, on UTF-8.
import { pay, payForText } from "../control/budget.js";
import { arrayOf } from "../lists.js";
import { type List, listOf, NIL, type RuntimeValue, type Text } from "../values.js";
import { isLowSurrogate } from "./contiguous.js";
import { recallRegex, rememberRegex } from "./regex-cache.js";
import { boundsOf } from "./regex-sets.js";
import { paidUnits, unitsOf } from "./strings.js";

// As in `REGEX_OPERATIONS`.
const SET = 0;
const RUN = 1;
const FORK = 2;
const LEAP = 3;
const JUMP = 4;
const SAVE = 5;
const TEXT_START = 6;
const TEXT_END = 7;
const LINE_START = 8;
const LINE_END = 9;
const BOUNDARY = 10;
const ACCEPT = 12;

/** Instructions take about this many to the time of a step. */
const WORK_PER_STEP = 4;

/** A search pays after so many instructions, so that a budget can stop it. */
const LONGEST_UNPAID = 4096;

interface Matcher {
  /** For each instruction its operation, its operand and, for a choice, its number. */
  readonly code: Int32Array;
  readonly choices: number;
  readonly sets: readonly Int32Array[];
  /** For each set, a flag for each ASCII character. */
  readonly ascii: Uint8Array;
  readonly prefix: string;
}

/** `std/` reads the first two elements as it does any tuple's. The matcher is no Ginger value. */
type Regex = [names: List, groups: number, matcher: Matcher];

/** The two work areas are kept from one search to the next, up to this many words each. */
const KEPT = 4096;
let tried: Int32Array = new Int32Array(KEPT);
let stack: Int32Array = new Int32Array(KEPT);

function grown(words: Int32Array, needed: number): Int32Array {
  pay(needed >> 2 || 1);
  const larger = new Int32Array(2 * needed);
  larger.set(words);
  return larger;
}

function inBounds(bounds: Int32Array, point: number): boolean {
  let low = 0;
  for (let high = bounds.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (bounds[middle] <= point) low = middle + 1;
    else high = middle;
  }
  return (low & 1) === 1;
}

export function recall(pattern: Text): RuntimeValue {
  return recallRegex(paidUnits(pattern));
}

export function load(
  pattern: Text,
  names: List,
  numbers: List,
  members: List,
  prefix: Text,
  groups: number,
): RuntimeValue {
  const words = arrayOf(numbers) as number[];
  const sets = arrayOf(members).map((set) => new Int32Array(boundsOf(arrayOf(set as List))));
  pay(16 * sets.length);
  const code = new Int32Array(1.5 * words.length);
  let choices = 0;
  for (let at = 0; at < words.length; at += 2) {
    const isChoice = words[at] >= RUN && words[at] <= LEAP;
    code.set([words[at], words[at + 1], isChoice ? choices++ : 0], 1.5 * at);
  }
  const ascii = new Uint8Array(128 * sets.length).map(
    (_, at) => +inBounds(sets[at >> 7], at & 127),
  );
  const regex: Regex = [names, groups, { code, choices, sets, ascii, prefix: unitsOf(prefix) }];
  const key = unitsOf(pattern);
  const size = sets.reduce((sum, set) => sum + set.length + 64, code.length + key.length);
  rememberRegex(key, regex as unknown as RuntimeValue, size);
  return regex as unknown as RuntimeValue;
}

/** How many units the code point at `at` has, if it is in the set; else 0. */
function width(matcher: Matcher, set: number, text: string, at: number): number {
  if (at >= text.length) return 0;
  const unit = text.charCodeAt(at);
  if (unit < 128) return matcher.ascii[(set << 7) | unit];
  const point = text.codePointAt(at) as number;
  return inBounds(matcher.sets[set], point) ? (point > 0xffff ? 2 : 1) : 0;
}

function isWord(text: string, at: number): boolean {
  const unit = at >= 0 && at < text.length ? text.charCodeAt(at) : 0;
  return ((unit | 32) >= 97 && (unit | 32) <= 122) || (unit >= 48 && unit <= 57) || unit === 95;
}

function holds(assertion: number, text: string, at: number): boolean {
  if (assertion === TEXT_START) return at === 0;
  if (assertion === TEXT_END) return at === text.length;
  if (assertion === LINE_START) return at === 0 || text.charCodeAt(at - 1) === 10;
  if (assertion === LINE_END) return at === text.length || text.charCodeAt(at) === 10;
  return (isWord(text, at - 1) !== isWord(text, at)) === (assertion === BOUNDARY);
}

/** The first position from `from` on at which a match could start, or the end. */
function candidate(matcher: Matcher, text: string, from: number): number {
  let at = from;
  if (matcher.prefix !== "") {
    at = text.indexOf(matcher.prefix, from);
    return at < 0 ? text.length : at;
  }
  while (at < text.length && width(matcher, 0, text, at) === 0) {
    at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  }
  return at;
}

/** `tried` has a bit for each choice at each position from `base` on. This many words are in use. */
let cleared = 0;

/** Marks a bit of `tried`, and gives whether it was new. */
function isNew(bit: number): boolean {
  const word = bit < 2 ** 31 ? bit >> 5 : Math.floor(bit / 32);
  if (word >= cleared) {
    if (word >= tried.length) tried = grown(tried, word + 1);
    payForText(word - cleared);
    while (cleared <= word) tried[cleared++] = 0;
  }
  const before = tried[word];
  tried[word] = before | (1 << (bit & 31));
  return tried[word] !== before;
}

function search(matcher: Matcher, text: string, from: number, slots: number[]): boolean {
  const { code, choices } = matcher;
  const anchored = code[0] === TEXT_START;
  let [base, work] = [from, 0];
  cleared = 0;
  for (let start = from; start <= text.length && !(anchored && start > 0); start++) {
    if (start < text.length && isLowSurrogate(text.charCodeAt(start))) continue;
    const skippedFrom = start;
    if (!anchored) start = candidate(matcher, text, start);
    work += (start - skippedFrom) >> 2;
    if ((start - base) * choices >= 32 * cleared) {
      base = start;
      cleared = 0;
    }
    // The stack has frames of three words. A choice's frame has the instruction to resume at, and
    // the lowest and highest positions to resume from. A `save` pushes the complement of its slot's
    // number, which is negative, and the value to put back in the slot on backtracking.
    for (let pc = 0, at = start, top = 0; ; ) {
      if (++work > LONGEST_UNPAID) {
        pay(Math.floor(work / WORK_PER_STEP));
        work = 0;
      }
      const operation = code[pc];
      const operand = code[pc + 1];
      const choice = code[pc + 2];
      let passes = true;
      pc += 3;
      if (operation === SET) {
        const taken = width(matcher, operand, text, at);
        at += taken;
        passes = taken > 0;
      } else if (operation === JUMP) {
        pc += 3 * operand - 3;
      } else if (operation === ACCEPT) {
        slots[0] = start;
        slots[1] = at;
        pay(Math.floor(work / WORK_PER_STEP));
        return true;
      } else if (operation > SAVE) {
        passes = holds(operation, text, at);
      } else if (operation === SAVE || isNew((at - base) * choices + choice)) {
        if (top + 3 > stack.length) stack = grown(stack, top + 3);
        let resume = pc;
        let low = at;
        let high = at;
        if (operation === SAVE) {
          resume = ~operand;
          low = high = slots[operand];
          slots[operand] = at;
        } else if (operation === RUN) {
          let taken = width(matcher, operand, text, at);
          while (taken > 0 && isNew((at + taken - base) * choices + choice)) {
            high = at;
            at += taken;
            taken = width(matcher, operand, text, at);
          }
          work += at - low;
          if (at === low) continue;
        } else if (operation === FORK) resume += 3 * operand - 3;
        else pc += 3 * operand - 3;
        stack[top++] = resume;
        stack[top++] = low;
        stack[top++] = high;
      } else passes = false;
      if (passes) continue;
      for (; top > 0 && stack[top - 3] < 0; top -= 3) slots[~stack[top - 3]] = stack[top - 2];
      if (top === 0) break;
      pc = stack[top - 3];
      at = stack[top - 1];
      if (at === stack[top - 2]) top -= 3;
      else stack[top - 1] = at - (isLowSurrogate(text.charCodeAt(at - 1)) ? 2 : 1);
    }
  }
  pay(Math.floor(work / WORK_PER_STEP));
  return false;
}

export function find(regex: Regex, text: Text, from: number): List {
  pay(regex[1]);
  const slots: number[] = new Array(2 * regex[1]).fill(-1);
  try {
    return search(regex[2], unitsOf(text), from, slots) ? listOf(slots) : NIL;
  } finally {
    if (tried.length > KEPT) tried = new Int32Array(KEPT);
    if (stack.length > KEPT) stack = new Int32Array(KEPT);
  }
}

// Reads the `* expect: 10 => 55` comments of a file, which need not parse. See docs/testing.md.
import { type Diagnostic, ERROR_CODES, type ErrorCode, quoted } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import type { Place, Source } from "../gg/source.js";
import { Refusal } from "../gg/tokens.js";
import { Scanner } from "./typing.js";

/** One run of a program, and what must come of it. */
export interface Expected {
  /** What follows the program on its command line. */
  readonly args: readonly string[];
  readonly stdin: string | Uint8Array;
  readonly stdout: string;
  /** Without them, any traces will do. */
  readonly traces?: readonly string[];
  readonly error?: ExpectedError;
}

export interface ExpectedError {
  readonly code: ErrorCode;
  /** `LINE:COL`. Without it, any place will do. */
  readonly at?: string;
  /** The module that `at` is in, relative to the program. */
  readonly module?: string;
}

export interface Expectation extends Expected {
  /** The comment that states it. */
  readonly place: Place;
}

interface Comment {
  /** What follows the `*`. */
  readonly text: string;
  readonly line: number;
  readonly place: Place;
}

const USAGE = "write `* expect: 10 => 55` or `* expect: 0 => error[arithmetic]`";

/** A string literal, which lasts to the end of the text if nothing closes it. */
const STRING: string = String.raw`"(?:[^"\\]|\\.)*"?`;

const HEAD: RegExp = /^\s*expect:(.*)$/s;
const NEAR_HEAD: RegExp = /^[\s*]*(?:expect\s*:|expect(?:s|ed)?\b.*=>)/i;
const DETAIL: RegExp = /^\s+(stdin|stdout|trace):(?: |$)(.*)$/s;
const NEAR_DETAIL: RegExp = /^\s{2,}\w+:/;

function refuse({ place }: Comment, message: string, hint: string = USAGE): never {
  throw new Refusal(place.span, message, hint);
}

function commentsOf(source: Source): Comment[] {
  const comments: Comment[] = [];
  const scanner = new Scanner();
  for (const { 0: text, index } of source.text.matchAll(/[^\r\n]+/g)) {
    const star = scanner.scan(text).code.length;
    if (star === text.length) continue;
    comments.push({
      text: text.slice(star + 1).trimEnd(),
      line: source.position(index).line,
      place: { source, span: { start: index + star, end: index + text.length } },
    });
  }
  return comments;
}

/** Splits at the first `=>` outside strings, and what is before it into options and VALUEs. */
function splitAtArrow(comment: Comment, text: string): { words: string[]; result: string } {
  const words = [""];
  let depth = 0;
  for (const match of text.matchAll(new RegExp(`${STRING}|=>|\\s*<\\s*|.`, "gs"))) {
    const [token] = match;
    if (token === "=>") {
      if (depth !== 0) refuse(comment, "the brackets before `=>` do not match");
      return { words: words.filter(Boolean), result: text.slice(match.index + 2).trim() };
    }
    if (/^[([{]/.test(token)) depth++;
    if (/^[)\]}]/.test(token)) depth--;
    if (depth === 0 && token.trim() === "") words.push("");
    else words[words.length - 1] += token;
  }
  return refuse(comment, "this expectation has no `=>` outside its strings");
}

/** The content of `word`, if it is one string literal. */
function stringIn(word: string): string | undefined {
  try {
    return word.startsWith('"') ? JSON.parse(word) : undefined;
  } catch {
    return undefined;
  }
}

function modeIn(words: readonly string[], option: string): string | undefined {
  const all = words.flatMap((word) => (word.startsWith("--") ? word.split("=") : word));
  return all.includes(option) ? all[all.lastIndexOf(option) + 1] : undefined;
}

function errorIn(comment: Comment, result: string): ExpectedError | undefined {
  if (!/^error\s*\[/.test(result)) return undefined;
  const match = /^error\[(\w*)\](?:\s+at\s+(?:(.+):)??(\+?)(\d+):(\d+))?$/.exec(result);
  if (!match) refuse(comment, "an error is written `error[CODE]` or `error[CODE] at LINE:COL`");
  const [, spelling, module, below, line, column] = match;
  const code = ERROR_CODES.find((known) => known === spelling);
  if (!code) {
    const hint = `the codes are ${ERROR_CODES.join(", ")}`;
    refuse(comment, `there is no error code ${quoted(spelling)}`, hint);
  }
  const at = line && `${Number(line) + (below ? comment.line : 0)}:${Number(column)}`;
  return { code, at, module };
}

function expectationOf(head: Comment, details: readonly Comment[]): Expectation {
  const text = HEAD.exec(head.text)?.[1];
  if (text === undefined) refuse(head, "this looks like an expectation, but it is not one");
  const parts: Record<string, string[]> = { stdin: [], stdout: [], trace: [] };
  for (const detail of details) {
    const match = DETAIL.exec(detail.text);
    if (!match) refuse(detail, "expected `stdin: `, `stdout: ` or `trace: `");
    parts[match[1]].push(match[2]);
  }

  const { words, result } = splitAtArrow(head, text);
  const takesText = modeIn(words, "--input") !== undefined;
  const args = words.map((word, at) =>
    takesText || words[at - 1] === "--param" ? (stringIn(word) ?? word) : word,
  );
  const output = modeIn(words, "--output") ?? (words.includes("--each") ? "raw" : undefined);
  const error = errorIn(head, result);
  if (result && !error) {
    if (parts.stdout.length > 0) refuse(head, "this has both a result and `stdout:` lines");
    parts.stdout.push(result);
    if (!output && stringIn(result) !== undefined) args.unshift("--output", "gg");
  }
  if (!error && !output && parts.stdout.length === 0) refuse(head, "no result follows `=>`");

  const lines = (all: string[]): string => all.map((line) => `${line}\n`).join("");
  const traces = parts.trace.length > 0 ? parts.trace : undefined;
  const { place } = head;
  return { place, args, stdin: lines(parts.stdin), stdout: lines(parts.stdout), traces, error };
}

/** Each expectation's comment, followed by its details. A stray detail starts a group too. */
function groupsOf(comments: readonly Comment[]): Comment[][] {
  const groups: Comment[][] = [];
  for (const comment of comments) {
    const { text, line } = comment;
    const group = groups.at(-1);
    const follows = group?.at(-1)?.line === line - 1;
    if (NEAR_HEAD.test(text)) groups.push([comment]);
    else if (follows && (DETAIL.test(text) || NEAR_DETAIL.test(text))) group?.push(comment);
    else if (DETAIL.test(text) && NEAR_DETAIL.test(text)) groups.push([comment]);
  }
  return groups;
}

/** Throws a `GingerError` that lists the malformed ones, if there are any. */
export function parseExpectations(source: Source): Expectation[] {
  const expectations: Expectation[] = [];
  const malformed: Diagnostic[] = [];
  for (const [head, ...details] of groupsOf(commentsOf(source))) {
    try {
      if (DETAIL.test(head.text)) refuse(head, "this must stand right below an expectation");
      expectations.push(expectationOf(head, details));
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      const { code, message, hint, span } = thrown;
      malformed.push({ code, message, hint, place: { source, span } });
    }
  }
  if (malformed.length > 0) throw new GingerError(malformed);
  return expectations;
}

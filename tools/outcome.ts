// Judges what came of one run of a program.
import { dirname, join, normalize } from "node:path";
import type { Expected, ExpectedError } from "./expectations.js";

export interface Outcome {
  /** The exit status, or words for how the run ended without one. */
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

interface ReportedError {
  readonly code: string;
  readonly file: string | undefined;
  readonly at: string | undefined;
}

const TRACE = "trace: ";

/** How much of an output a message shows. */
const SHOWN_CHARACTERS = 200;
const SHOWN_LINES = 12;

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

/** The warnings that `ginger eval` gives before it runs a program, each with its indented lines. */
const WARNINGS: RegExp = /^(?:.+:\d+:\d+: warning\[\w+\]: .*\n(?: .*\n)*)+/;

/** What a run may say of its input on the way: skipped records, and a rounded integer. */
const REMARKS: RegExp =
  /^(?:skipped: .*|\d+ records? \w+ skipped|warning\[input\]: .*(?:\n .*)*)\n/gm;

/** The traces, which come first on stderr after any warnings, and the report of an error. */
function splitStderr({ stderr }: Outcome): { traces: string[]; report: string[] } {
  const lines = linesOf(stderr.replace(WARNINGS, "").replace(REMARKS, ""));
  const end = lines.findIndex((line) => !line.startsWith(TRACE));
  const report = end < 0 ? [] : lines.splice(end);
  return { traces: lines.map((line) => line.slice(TRACE.length)), report };
}

function errorOf(outcome: Outcome): ReportedError | undefined {
  const [title = ""] = splitStderr(outcome).report;
  const match = /^(?:(.+?):(\d+:\d+): )??error\[(\w+)\]: /.exec(title);
  return match
    ? { file: match[1] && normalize(match[1]), at: match[2], code: match[3] }
    : undefined;
}

function describe(error: ReportedError | undefined): string {
  if (!error) return "no error";
  return `error[${error.code}]${error.at ? ` at ${error.file}:${error.at}` : ""}`;
}

function locate({ code, at, module }: ExpectedError, program: string): ReportedError {
  return { code, at, file: module ? join(dirname(program), module) : normalize(program) };
}

/** Shows the part of `line` around `from`, and any white space at its ends. */
function excerpt(line: string | undefined, from: number): string {
  if (line === undefined) return "nothing";
  const start = Math.max(0, from - SHOWN_CHARACTERS / 2);
  const end = start + SHOWN_CHARACTERS;
  const text = `${start > 0 ? "..." : ""}${line.slice(start, end)}${end < line.length ? "..." : ""}`;
  return /\p{Cc}/u.test(text) ? JSON.stringify(text) : `\`${text}\``;
}

function firstDifference(wanted: ArrayLike<string>, got: ArrayLike<string>): number | undefined {
  for (let at = 0; at < Math.max(wanted.length, got.length); at++) {
    if (wanted[at] !== got[at]) return at;
  }
  return undefined;
}

function compareLines(
  what: string,
  wanted: readonly string[],
  got: readonly string[],
): string | undefined {
  const at = firstDifference(wanted, got);
  if (at === undefined) return undefined;
  const from = firstDifference(wanted[at] ?? "", got[at] ?? "") ?? 0;
  const alone = what === "line" && wanted.length <= 1 && got.length <= 1;
  const where = alone ? "" : ` as ${what} ${at + 1}`;
  return `expected ${excerpt(wanted[at], from)}${where}, but got ${excerpt(got[at], from)}`;
}

function compareEndings(expected: Expected, outcome: Outcome, program: string): string | undefined {
  const { status } = outcome;
  const wanted = expected.error && locate(expected.error, program);
  const got = errorOf(outcome);
  const report = splitStderr(outcome).report.slice(0, SHOWN_LINES);
  const explained = (problem: string): string =>
    [problem, ...report.map((line) => `    ${line}`)].join("\n");

  if (typeof status === "string") return explained(`the program ${status}`);
  const placed = !wanted?.at || describe(wanted) === describe(got);
  if (wanted?.code !== got?.code || !placed) {
    const result = got ? "this:" : excerpt(linesOf(outcome.stdout)[0], 0);
    return explained(`expected ${wanted ? describe(wanted) : "a result"}, but got ${result}`);
  }
  const wantedStatus = !wanted ? 0 : wanted.code === "input" ? 2 : 1;
  if (status !== wantedStatus) {
    return explained(`expected the exit status ${wantedStatus}, but got ${status}`);
  }
  return !got && report.length > 0 ? explained("stderr holds more than traces:") : undefined;
}

/** How the outcome of running `program` falls short of what was expected, if it does. */
export function shortfall(
  expected: Expected,
  outcome: Outcome,
  program: string,
): string | undefined {
  return (
    compareEndings(expected, outcome, program) ??
    compareLines("line", linesOf(expected.stdout), linesOf(outcome.stdout)) ??
    (outcome.stdout === expected.stdout ? undefined : "the output's last line has no end") ??
    (expected.traces && compareLines("trace", expected.traces, splitStderr(outcome).traces))
  );
}

/** How `outcome` differs from the evaluator's, in what an expectation may leave open. */
export function disagreement(evaluated: Outcome, outcome: Outcome): string | undefined {
  const [wanted, got] = [evaluated, outcome].map((each) => describe(errorOf(each)));
  if (wanted !== got) return `the evaluator gave ${wanted}, but this gave ${got}`;
  const traces = compareLines("trace", splitStderr(evaluated).traces, splitStderr(outcome).traces);
  return traces && `going by the evaluator, ${traces}`;
}

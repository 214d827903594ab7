// The thread that carries out a REPL's entries. Evaluation never yields, so it takes another
// thread to notice Ctrl-C; that one raises a flag, which the evaluator's periodic check reads.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { didYouMean } from "../../core/check/suggest.js";
import { quoted } from "../../gg/diagnostic.js";
import { parseEntry } from "../../gg/parse.js";
import { Source } from "../../gg/source.js";
import { toTerminal } from "../../tools/draw/terminal.js";
import { helpFor, helpForNotation, RESERVED_NAMES } from "../../tools/help.js";
import { COMMAND_NAMES, type CommandName, commandHelp } from "../../tools/repl/commands.js";
import { Session } from "../../tools/repl/session.js";
import { within } from "../../vm/run.js";
import { type Limits, Run } from "../../vm/runtime/control/budget.js";
import { fail } from "../../vm/runtime/control/failure.js";
import { keepUnfinishedThunks, type UnfinishedThunk } from "../../vm/runtime/control/force.js";
import { show, showBriefly } from "../../vm/runtime/print.js";
import { usageError } from "../cli-parts.js";
import { commandLimits } from "../eval/eval.js";
import { linkLibraries } from "../eval/ffi.js";
import { printDiagnostics, report } from "../io/report.js";
import type { Screen } from "../io/screen.js";
import { flush, print, printError } from "../io/stdio.js";

export interface Setup {
  /** Holds 1 while the entry under way is to be given up. */
  readonly interrupt: Int32Array;
  /** Whether a person is typing. A pipe gets only the values that it asks for. */
  readonly interactive: boolean;
  readonly link: readonly string[];
}

export type Request =
  { readonly entry: string; readonly screen: Screen } | { readonly prefix: string };

export interface Reply {
  /** Set if the REPL is to end. */
  readonly status?: number;
  readonly names?: string[];
}

const { interrupt, interactive, link }: Setup = workerData;
const unfinished: UnfinishedThunk[] = keepUnfinishedThunks();
const usual: Limits = commandLimits(undefined, link.length > 0 ? linkLibraries(link) : undefined);
const limits: Limits = {
  ...usual,
  watch(coming: number): void {
    if (Atomics.load(interrupt, 0)) fail({ code: "limit", text: "the evaluation was interrupted" });
    try {
      usual.watch?.(coming);
    } catch {
      // Memory is short, and a thunk that is kept holds all of a stream that it has walked.
      unfinished.length = 0;
      usual.watch?.(coming);
    }
  },
};

let session: Session = new Session(limits);
let timing: boolean = false;
let lastFile: string | undefined;
let output: string = "";

function say(line: string): void {
  output += `${line}\n`;
}

/** How many names a confirmation lists. */
const LISTED = 20;

function evaluate(text: string, timed: boolean): void {
  const start = performance.now();
  const { value, bound, warnings } = session.enter(text);
  printDiagnostics(warnings);
  const run = new Run(limits);
  if (value !== undefined) say(within(run, show, value));
  else if (interactive)
    for (const [name, each] of bound) say(`${name} = ${within(run, showBriefly, each)}`);
  if (timed) say(`time: ${(performance.now() - start).toFixed(1)} ms`);
}

function help(name: string): void {
  const reserved = name.startsWith("!") ? name : `!${name}`;
  const found = helpForNotation(name) ?? helpFor(reserved);
  if (found) say(`${found.usage}\n  ${found.help}`);
  else if (name === "") say(commandHelp());
  else
    throw usageError(
      `there is no builtin ${quoted(reserved)}`,
      didYouMean(reserved, RESERVED_NAMES),
    );
}

function listed(names: readonly string[]): string {
  const more = names.length > LISTED ? [`${names.length - LISTED} more`] : [];
  return [...names.slice(0, LISTED), ...more].join(", ");
}

function load(operand: string): void {
  lastFile = operand.replace(/^"(.*)"$/, "$1") || lastFile;
  if (!lastFile) throw usageError(":load needs a FILE");
  const { names, skipped, skippedProgram } = session.load(lastFile);
  if (interactive) say(`loaded ${listed(names) || "nothing"}`);
  const note = interactive ? say : printError;
  const need = skipped.length === 1 ? "needs" : "need";
  if (skipped.length > 0) note(`skipped ${listed(skipped)}, which ${need} the program's !in`);
  if (skippedProgram) note("skipped the program itself, since the file binds the name main");
}

async function graph(operand: string, { columns, colour }: Screen): Promise<void> {
  let text = session.textOf(operand || undefined);
  text ??= Array.isArray(parseEntry(new Source("<repl>", operand))) ? operand : `!out = ${operand}`;
  const { pictureOf } = await import("../../tools/draw/layout.js");
  output += toTerminal(pictureOf(new Source("<repl>", `{${text}\n}`), columns), colour);
}

function time(operand: string): void {
  if (operand) {
    evaluate(operand, true);
    return;
  }
  timing = !timing;
  say(`timing is ${timing ? "on" : "off"}`);
}

function reset(): void {
  session = new Session(limits);
}

type Action = (operand: string, screen: Screen) => void | Promise<void>;

const ACTIONS: Readonly<Record<Exclude<CommandName, ":quit">, Action>> = {
  ":help": help,
  ":load": load,
  ":graph": graph,
  ":time": time,
  ":reset": reset,
};

/** Gives whether to go on. A command may be cut short to its first letters. */
async function carryOut(entry: string, screen: Screen): Promise<boolean> {
  const [, word, operand] = /^(:\S*)(.*)$/s.exec(entry.trim()) ?? [];
  const name = word && COMMAND_NAMES.find((each) => each.startsWith(word));
  if (name === ":quit") return false;
  if (name) await ACTIONS[name](operand.trim(), screen);
  else if (!word) evaluate(entry, timing);
  else
    throw usageError(
      `there is no command ${quoted(word)}`,
      didYouMean(word, COMMAND_NAMES) ?? "`:help` lists them",
    );
  return true;
}

async function answer(request: Request): Promise<Reply> {
  if ("prefix" in request) {
    return { names: [...session.names()].filter((name) => name.startsWith(request.prefix)) };
  }
  output = "";
  try {
    if (!(await carryOut(request.entry, request.screen))) return { status: 0 };
  } catch (thrown) {
    report(thrown);
  }
  // A lazy list that Ctrl-C or an error cut short starts that thunk again when it is next read.
  for (const { cell, thunk } of unfinished.splice(0)) cell.head = thunk;
  // An entry's error is survived, but not the loss of stdout.
  try {
    print(output);
    flush();
    return {};
  } catch (thrown) {
    return { status: report(thrown) };
  }
}

const port: MessagePort = parentPort as MessagePort;
port.on("message", async (request: Request) => port.postMessage(await answer(request)));

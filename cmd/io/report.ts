// How a command ends when something has gone wrong.
import { type Diagnostic, type Painter, renderDiagnostic } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { isTerminal } from "../../system/descriptors.js";
import { isOutOfRoom, reasonOf } from "../../system/file-errors.js";
import { flush, OutputClosed, printError } from "./stdio.js";

const COLOURS: Readonly<Record<Parameters<Painter>[0], string>> = {
  error: "1;31",
  warning: "1;33",
  gutter: "34",
  hint: "36",
};

/** Whether to colour what goes to stdout (1) or stderr (2). */
export function wantsColour(descriptor: 1 | 2): boolean {
  if (process.env.NO_COLOR || process.env.TERM === "dumb") return false;
  return isTerminal(descriptor);
}

export function painterFor(descriptor: 1 | 2): Painter | undefined {
  return wantsColour(descriptor)
    ? (role, text) => `\x1b[${COLOURS[role]}m${text}\x1b[0m`
    : undefined;
}

export function printDiagnostics(diagnostics: readonly Diagnostic<string>[]): void {
  if (diagnostics.length === 0) return;
  const paint = painterFor(2);
  printError(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, paint)).join("\n"));
}

/** Reports what a command threw, and gives the exit status. */
export function report(thrown: unknown): number {
  if (thrown instanceof OutputClosed) return 0;
  try {
    flush();
  } catch (unwritten) {
    return report(unwritten);
  }
  if (thrown instanceof GingerError) {
    printDiagnostics(thrown.diagnostics);
    return thrown.code === "input" ? 2 : 1;
  }
  if (isOutOfRoom(thrown)) {
    printDiagnostics([{ code: "limit", message: `cannot write a file: ${reasonOf(thrown)}` }]);
    return 1;
  }
  if (process.env.GINGER_DEBUG) throw thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const hint = "this is a fault in Ginger; GINGER_DEBUG=1 shows where it happened";
  printDiagnostics([{ code: "internal", message, hint }]);
  return 1;
}

/** Runs a command that gives its exit status, or nothing for success, and reports its errors. */
export function statusOf(command: () => number | undefined): number {
  try {
    const status = command();
    flush();
    return status ?? 0;
  } catch (thrown) {
    return report(thrown);
  }
}

// What the declarations of the commands share.
import { Option } from "commander";
import { GingerError } from "../gg/error.js";
import { FORMULA_NAME, type ProgramText } from "./io/program.js";

/** Gives the exit status, or nothing for success. */
type Action<Args extends unknown[]> = (...args: Args) => Promise<number | undefined>;

export function action<Args extends unknown[]>(
  run: Action<Args>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = (await run(...args)) ?? 0;
  };
}

export function usageError(message: string, hint?: string): GingerError {
  return new GingerError({ code: "input", message, hint });
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function formulaOption(): Option {
  return new Option("--formula <text>", "take this formula as the program, in place of a file");
}

export function linkOption(): Option {
  const help = "a shared library in which to find the functions of !extern; may be repeated";
  return new Option("--link <path>", help).argParser((path: string, before: string[] = []) => [
    ...before,
    path,
  ]);
}

/** The FILE of a command that takes either that or `--formula`, or the formula's name. */
export function programName(
  command: string,
  file: string | undefined,
  { formula }: ProgramText,
): string {
  if (formula === undefined) {
    if (file === undefined) throw usageError(`${command} needs a FILE, or --formula TEXT`);
    return file;
  }
  if (file !== undefined) throw usageError(`${command} takes a FILE or --formula, but not both`);
  return FORMULA_NAME;
}

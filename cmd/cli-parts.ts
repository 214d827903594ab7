// What the declarations of the commands share.
import { GingerError } from "../gg/error.js";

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

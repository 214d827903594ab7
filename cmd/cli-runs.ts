// The options and operands of the commands that run a program.
import { type Command, InvalidArgumentError, Option } from "commander";
import { RUN_OPTIONS, type RunOption, withOperand } from "../core/contract/run-options.js";
import { usageError } from "./cli-parts.js";

export function runOption(option: RunOption): Option {
  const { flag, takes, operand, help, choices } = option;
  const rows = Object.entries(choices).map(([choice, meaning]) => `\n${choice}: ${meaning}`);
  const declared = new Option(operand ? `${flag} <${operand}>` : flag, help + rows.join(""));
  // `--no-guard` is a switch like any other.
  declared.negate = false;
  if (takes === "switch") return declared;
  return declared.argParser((text: string, before: unknown) => withOperand(option, text, before));
}

export function withRunOptions(command: Command): Command {
  for (const option of Object.values(RUN_OPTIONS)) command.addOption(runOption(option));
  return command;
}

export function maxStepsOption(): Option {
  const help = "stop with error[limit] after this much work";
  return new Option("--max-steps <count>", help).argParser(wholeNumber);
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Refuses the unknown options that commander let through; `--` ends the options. */
export function operands(command: string, args: string[]): string[] {
  const dashes = process.argv.indexOf("--");
  const literal = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const before = args.slice(0, args.length - literal.length).filter((arg) => arg !== "--");
  const unknown = before.find((arg) => /^-[^0-9]/.test(arg));
  if (unknown)
    throw usageError(
      `unknown option '${unknown}'`,
      `\`ginger ${command} --help\` lists the options`,
    );
  return [...before, ...literal];
}

// The commands of the REPL.

// biome-ignore format: a table reads best with one row to a line
const COMMANDS = {
  ":help": { operand: "[NAME]", help: "show this, or what a builtin or an operator does" },
  ":load": { operand: "[FILE]", help: "take a file's bindings; without FILE, the last file's again" },
  ":graph": { operand: "[NAME or EDGE]", help: "draw it, or else all bindings" },
  ":time": { operand: "[EDGE]", help: "time it, or else switch timing on or off" },
  ":reset": { operand: "", help: "forget all bindings" },
  ":quit": { operand: "", help: "leave, as Ctrl-D does" },
} as const;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES: readonly CommandName[] = Object.keys(COMMANDS) as CommandName[];

export function commandHelp(): string {
  const rows = Object.entries(COMMANDS).map(
    ([name, { operand, help }]) => `  ${`${name} ${operand}`.padEnd(23)}${help}`,
  );
  return [
    "Type an edge, such as `!add < (1, 2)` or `$(1 + 2)`, or bindings, such as `x = 5; y = 6`.",
    "An entry goes on while a bracket is open. Tab completes; Ctrl-C stops an evaluation.",
    ...rows,
  ].join("\n");
}

// The command line. Each command's code is loaded only when it is used.
import { Command, CommanderError } from "commander";
import { MODES_BY_ENDING } from "../core/contract/modes.js";
import { RUN_OPTIONS } from "../core/contract/run-options.js";
import { addBuild } from "./cli-build.js";
import { action, examples, formulaOption, linkOption, usageError } from "./cli-parts.js";
import { maxStepsOption, operands, runOption, withRunOptions } from "./cli-runs.js";
import { addTools } from "./cli-tools.js";
import type { WatchOptions } from "./eval/watch.js";
import { FORMULA_NAME } from "./io/program.js";
import { report } from "./io/report.js";
import { flush, print } from "./io/stdio.js";
import { packageVersion } from "./package.js";
import { QUERY_OPTIONS, type QueryOptions } from "./query-options.js";

function addEval(ginger: Command): void {
  withRunOptions(ginger.command("eval"))
    .description("run a program in the evaluator")
    .argument("[file]", "the program")
    .argument(
      "[value...]",
      "data for !in, where several form a tuple; with --input, the files to read",
    )
    .option("-e, --eval <source>", "take the program from this text, in place of a file")
    .addOption(formulaOption().conflicts("eval"))
    .addOption(maxStepsOption())
    .addOption(linkOption())
    .option("--profile", "say on stderr where the time went, by function and line")
    .option("--watch", "run again whenever the program or one of its imports changes")
    // Commander would take `-1E5` for an option. What is not a VALUE is refused below.
    .allowUnknownOption()
    .addHelpText(
      "after",
      examples(
        "ginger eval fib.gg 5",
        "ginger eval -e '{ !out = !add < !in }' 40 2",
        "ginger eval --formula '.net * 1.25' --input json < order.json",
        "ginger eval slow.gg --each --input jsonl --param ms=500 log.jsonl",
      ),
    )
    .action(
      action(async (first: string | undefined, rest: string[], options: WatchOptions) => {
        const args = operands("eval", first === undefined ? rest : [first, ...rest]);
        if (options.formula !== undefined) args.unshift(FORMULA_NAME);
        const file = options.eval === undefined ? args.shift() : "<eval>";
        if (file === undefined) throw usageError("eval needs a FILE, or -e SOURCE");
        if (options.watch)
          return (await import("./eval/watch.js")).watchCommand(file, args, options);
        const linked = options.link && (await import("./eval/ffi.js")).linkLibraries(options.link);
        if (options.profile)
          return (await import("./eval/profile.js")).profileCommand(file, args, options, linked);
        return (await import("./eval/eval.js")).evalCommand(file, args, options, linked);
      }),
    );
}

function addQuery(ginger: Command): void {
  const query = ginger
    .command("query")
    .summary("apply a formula to each record of JSON, CSV or text")
    .description(
      "Apply a formula to each record of JSON, CSV or text, and write JSON lines. " +
        "This is `eval --formula` with --each and --keep-order. The input mode comes from " +
        `the first file's ending (.${[...MODES_BY_ENDING.keys()].join(" .")}), and is else jsons.`,
    )
    .argument("<formula>", "what to write for each record, which is `.`")
    .argument("[file...]", "the files to read; by default, and for `-`, stdin");
  for (const { flags, operand, help } of Object.values(QUERY_OPTIONS))
    query.option(flags.join(", ") + (operand ? ` <${operand}>` : ""), help);
  const output = {
    ...RUN_OPTIONS.output,
    help: "what is written (default: jsonl, or pretty on a terminal):",
  };
  for (const option of Object.values({ ...RUN_OPTIONS, output }))
    query.addOption(runOption(option));
  query
    .addOption(maxStepsOption())
    .addHelpText(
      "after",
      examples(
        "ginger query '{.id, user: .user.name}' --where '.ms > 900' log.jsonl",
        "ginger query -r .name people.csv",
        "ginger query --all '. |> countBy(r => r.status)' log.jsonl",
      ),
    )
    .action(
      action(async (formula: string, files: string[], options: QueryOptions) =>
        (await import("./query.js")).queryCommand(formula, files, options),
      ),
    );
}

function commandLine(): Command {
  const ginger = new Command("ginger")
    .description("Ginger: a small, pure functional language whose source is a graph")
    .version(packageVersion(), "-V, --version", "print the version")
    .exitOverride()
    .configureOutput({ writeOut: print, outputError: () => undefined })
    .addHelpText(
      "after",
      examples("ginger eval fib.gg 5", "ginger build fib.gg -o fib && ./fib 69"),
    );
  addEval(ginger);
  addQuery(ginger);
  addBuild(ginger);
  addTools(ginger);
  return ginger;
}

/** What other languages' tools call these commands. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["run", "`ginger eval FILE` runs a program"],
  ["compile", "`ginger build FILE` compiles a program"],
  ["format", "`ginger fmt` formats files"],
  ["lint", "`ginger check` finds likely mistakes"],
]);

function commandHint(word: string): string | undefined {
  return /\.gg$/i.test(word) ? `to run it: \`ginger eval ${word}\`` : SYNONYMS.get(word);
}

function statusAfter(thrown: unknown): number {
  if (!(thrown instanceof CommanderError)) return report(thrown);
  // Commander has shown the help that was asked for, or that a bare `ginger` calls for.
  if (thrown.exitCode === 0) return 0;
  if (thrown.code === "commander.help") return 2;
  const [message, hint] = thrown.message.replace(/^error: /, "").split("\n");
  const guess = thrown.code === "commander.unknownCommand" && commandHint(process.argv[2]);
  return report(usageError(message, guess || hint?.replace(/^\((.*)\)$/, "$1")));
}

export async function runCommandLine(): Promise<void> {
  try {
    await commandLine().parseAsync();
  } catch (thrown) {
    process.exitCode = statusAfter(thrown);
  }
  try {
    flush();
  } catch (thrown) {
    process.exitCode = report(thrown);
  }
}

// The declarations of the commands that work on source, beside `eval` and `build`.
import { type Command, Option } from "commander";
import { RUN_OPTIONS } from "../core/contract/run-options.js";
import type { CheckOptions } from "./check.js";
import {
  action,
  examples,
  formulaOption,
  linkOption,
  programName,
  usageError,
} from "./cli-parts.js";
import { maxStepsOption, operands, runOption, wholeNumber } from "./cli-runs.js";
import type { FmtOptions } from "./fmt.js";
import type { GraphOptions } from "./graph.js";
import type { PlaygroundOptions } from "./playground/playground.js";

const PATHS = "files, or folders to search for .gg files (default: the current folder)";

function addGraph(ginger: Command): void {
  const format = new Option(
    "--format <form>",
    "what to write (default: by the ending of -o, else text)",
  );
  const graph = ginger
    .command("graph")
    .description("draw a program, or one run of it")
    .argument("[file]", "the program; - is stdin")
    .argument("[value...]", "with --run, data for !in; with --input too, the files to read")
    .addOption(formulaOption())
    .addOption(format.choices(["text", "svg", "dot", "json"]))
    .option("--function <name>", "draw only this function; an inner one is outer.inner")
    .option("--expand", "draw formulas and other shorthand as the graph that they stand for")
    .option("-o, --out <path>", "where to write (default: stdout)")
    .option("--run", "run it as eval would, and write the values on the picture");
  const { output, flatten, jobs, noGuard, ...ofInput } = RUN_OPTIONS;
  const ofRun = [...Object.values(ofInput).map(runOption), maxStepsOption()];
  for (const option of ofRun) graph.addOption(option);
  graph
    .allowUnknownOption()
    .addHelpText(
      "after",
      examples(
        "ginger graph fib.gg",
        "ginger graph fib.gg -o fib.svg",
        "ginger graph rule.gg --run --input json < order.json",
        "ginger graph fib.gg --format dot | dot -Tpdf > fib.pdf",
      ),
    )
    .action(
      action(async (first: string | undefined, rest: string[], options: GraphOptions) => {
        const values = operands("graph", first === undefined ? rest : [first, ...rest]);
        const file = options.run && options.formula !== undefined ? undefined : values.shift();
        const name = programName("graph", file, options);
        const given = ofRun.find((option) => option.attributeName() in options)?.long;
        if (!options.run && given) throw usageError(`${given} needs --run`);
        if (!options.run && values.length > 0)
          throw usageError("too many arguments: graph takes VALUEs only with --run");
        return (await import("./graph.js")).graphCommand(name, values, options);
      }),
    );
}

function addPlayground(ginger: Command): void {
  const port = new Option("--port <number>", "the port to serve on (default: a free one)");
  ginger
    .command("playground")
    .description("edit and explain a program in a browser")
    .argument("[file]", "the program to start with")
    .addOption(port.argParser(wholeNumber).conflicts("out"))
    .option("-o, --out <dir>", "write the page into this folder, and serve nothing")
    .addHelpText(
      "after",
      examples("ginger playground", "ginger playground rule.gg", "ginger playground --out site"),
    )
    .action(
      action(async (file: string | undefined, options: PlaygroundOptions) =>
        (await import("./playground/playground.js")).playgroundCommand(file, options),
      ),
    );
}

function addCheck(ginger: Command): void {
  ginger
    .command("check")
    .description("find errors and likely mistakes")
    .argument("[path...]", `${PATHS}; - is stdin`)
    .addOption(
      new Option("--format <form>", "how to report").choices(["text", "json"]).default("text"),
    )
    .option("--deny-warnings", "exit with status 1 after a warning too")
    .addHelpText("after", examples("ginger check fib.gg", "ginger check --deny-warnings rules/"))
    .action(
      action(async (paths: string[], options: CheckOptions) =>
        (await import("./check.js")).checkCommand(paths, options),
      ),
    );
}

function addFmt(ginger: Command): void {
  ginger
    .command("fmt")
    .description("give files the canonical layout")
    .argument("[path...]", `${PATHS}; - is stdin`)
    .option("--check", "change nothing, and exit with status 1 if a file would change")
    .addOption(new Option("--expand", "print one file in plain graph notation").conflicts("check"))
    .option("--stdin", "format stdin to stdout, as - does")
    .addHelpText(
      "after",
      examples(
        "ginger fmt",
        "ginger fmt --check rules/",
        "ginger fmt - < fib.gg",
        "ginger fmt --expand rule.gg",
      ),
    )
    .action(
      action(async (paths: string[], options: FmtOptions) =>
        (await import("./fmt.js")).fmtCommand(paths, options),
      ),
    );
}

function addTest(ginger: Command): void {
  ginger
    .command("test")
    .description("run the expectations written in comments")
    .argument("[path...]", PATHS)
    .option("--native", "run them compiled too")
    .addOption(linkOption())
    .addHelpText("after", examples("ginger test", "ginger test --native fib.gg"))
    .action(
      action(
        async (
          paths: string[],
          { native = false, link = [] }: { native?: boolean; link?: string[] },
        ) => (await import("./test/test.js")).testCommand(paths, { native, link }),
      ),
    );
}

function addRepl(ginger: Command): void {
  ginger
    .command("repl")
    .description("evaluate edges and bindings as typed")
    .argument("[file]", "a file to :load first")
    .addOption(linkOption())
    .addHelpText(
      "after",
      examples("ginger repl", "ginger repl fib.gg", "echo '!add < (1, 2)' | ginger repl"),
    )
    .action(
      action(async (file: string | undefined, { link = [] }: { link?: string[] }) =>
        (await import("./repl/repl.js")).replCommand(file, link),
      ),
    );
}

function addLsp(ginger: Command): void {
  ginger
    .command("lsp")
    .description("run the language server for an editor")
    // Editors add these unasked. The server's library reads the second.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(action(async () => (await import("./lsp.js")).lspCommand()));
}

export function addTools(ginger: Command): void {
  for (const add of [addGraph, addCheck, addFmt, addTest, addRepl, addPlayground, addLsp])
    add(ginger);
}

// Runs the examples of a Markdown page as its reader would. docs/testing.md has the conventions.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT, withFiles, writeFiles } from "../harness/harness.js";
import { shellIn } from "../harness/shell.js";

interface Block {
  readonly line: number;
  readonly language: string;
  readonly file: string | undefined;
  readonly text: string;
}

/** A shell command, and what it must write to stdout and stderr together. */
interface Step {
  readonly command: string;
  readonly stdin?: string;
  readonly output: readonly string[];
}

/** In expected output, a line that stands for any lines. */
const ELLIPSIS = "...";

function blocksOf(page: string): Block[] {
  return [...page.matchAll(/^( *)(`{3,})(.*)\n([\s\S]*?)^\1\2$/gm)].map((match) => {
    const [, indent, , info, body] = match;
    const [language, file] = info.split(" ");
    const line = page.slice(0, match.index).split("\n").length;
    return { line, language, file, text: body.replace(new RegExp(`^${indent}`, "gm"), "") };
  });
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.trimEnd().split("\n");
}

function consoleSteps(text: string): Step[] {
  const [before, ...entries] = text.split(/^\$ /m);
  if (before !== "") throw new Error("a console block starts with `$ `");
  return entries.map((entry) => {
    const [command] = /^(?:.*[\\|]\n)*.*\n/.exec(entry) as RegExpExecArray;
    return { command: command.trimEnd(), output: linesOf(entry.slice(command.length)) };
  });
}

function replStep(text: string): Step {
  const prompt = /^(?:gg>|\.\.\.) /;
  const typed = linesOf(text).filter((line) => prompt.test(line));
  const stdin = typed.map((line) => `${line.replace(prompt, "")}\n`).join("");
  return {
    command: "ginger repl",
    stdin,
    output: linesOf(text).filter((line) => !prompt.test(line)),
  };
}

function stepsOf({ language, file, text }: Block): Step[] {
  if (language === "console") return consoleSteps(text);
  if (language === "repl") return [replStep(text)];
  if (language === "gg" && !file) {
    const test = /^\s*\* expect:/m.test(text) ? " && ginger test --native unnamed.gg" : "";
    const command = `cat > unnamed.gg && ginger check unnamed.gg${test} && rm unnamed.gg`;
    return [{ command, stdin: text, output: [ELLIPSIS] }];
  }
  if (language === "js" && !file) {
    const output = [...text.matchAll(/\/\/ => (.*)/g)].map(([, printed]) => printed);
    return [{ command: "node --input-type=module", stdin: text, output }];
  }
  if (/^(?:\$ |gg> )/m.test(text) && language !== "markdown") {
    throw new Error("a prompt belongs in a console or repl block");
  }
  if (language === "") throw new Error("this block does not name its language");
  return [];
}

function matches(wanted: readonly string[], got: readonly string[]): boolean {
  const [first, ...rest] = wanted;
  if (first === undefined) return got.length === 0;
  if (first !== ELLIPSIS) return first === got[0]?.trimEnd() && matches(rest, got.slice(1));
  return [...got, ""].some((_, skipped) => matches(rest, got.slice(skipped)));
}

async function take({ command, stdin = "", output }: Step, folder: string): Promise<void> {
  const { status, stdout } = await shellIn(folder, `set +o pipefail; exec 2>&1\n${command}`, stdin);
  const showsFailure = output.some((line) => /\b(?:error|warning)\[|^FAIL /.test(line));
  if (matches(output, linesOf(stdout)) && (status === 0 || showsFailure)) return;
  throw new Error(`\`${command}\` ended with status ${status}, after writing:\n${stdout}`);
}

/** Makes `folder` look like a reader's: Ginger is installed, and the examples are at hand. */
function furnish(folder: string): void {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/ginger-lang"));
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
}

/** What goes wrong in the examples of `page`, which is the text of a Markdown file. */
export function problemsOfPage(page: string): Promise<string[]> {
  return withFiles({}, async (folder) => {
    furnish(folder);
    const problems: string[] = [];
    for (const block of blocksOf(page)) {
      try {
        if (block.file && page.split(block.file).length < 3)
          throw new Error("nothing uses this file");
        if (block.file) writeFiles(folder, { [block.file]: block.text });
        for (const step of stepsOf(block)) await take(step, folder);
      } catch (thrown) {
        problems.push(`line ${block.line}: ${(thrown as Error).message}`);
      }
    }
    return problems;
  });
}

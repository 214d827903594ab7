// Reads builtins/*.cases. A row is `CALL => RESULT`, and then any indented `trace:` lines.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Row {
  readonly builtin: string;
  readonly call: string;
  /** A printed form, or `error[CODE]`. */
  readonly result: string;
  readonly code: string | undefined;
  readonly traces: readonly string[];
}

function rowOf(text: string): Row {
  const [head, ...traces] = text.split("\n  trace: ");
  const match = /^((\S+).*) => (error\[(\w+)\]|.+)$/.exec(head);
  if (!match) throw new Error(`this is not \`CALL => RESULT\`: ${text}`);
  const [, call, builtin, result, code] = match;
  return { builtin, call, result, code, traces };
}

/** `root` is the repository's folder. */
export function readTables(root: string): { file: string; rows: Row[] }[] {
  const folder = join(root, "conformance/cases/builtins");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".cases"))
    .map((file) => {
      const text = readFileSync(join(folder, file), "utf8");
      return {
        file,
        rows: text
          .trim()
          .split(/\n+(?! )/)
          .map(rowOf),
      };
    });
}

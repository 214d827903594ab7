// `ginger graph`
import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import type { Source } from "../gg/source.js";
import { isSameFile, writeAtomically } from "../system/output-file.js";
import { toDot, toJson } from "../tools/draw/data.js";
import { diagramOf } from "../tools/draw/diagram.js";
import { toSvg } from "../tools/draw/svg.js";
import { toTerminal } from "../tools/draw/terminal.js";
import { usageError } from "./cli-parts.js";
import { readOperand, STANDARD_STREAM } from "./io/operands.js";
import { PLAIN_SCREEN, type Screen, screenOfStdout } from "./io/screen.js";
import { print } from "./io/stdio.js";

type Format = "text" | "svg" | "dot" | "json";

export interface GraphOptions {
  readonly format?: Format;
  readonly out?: string;
}

const ENDINGS: Readonly<Record<string, Format>> = {
  ".svg": "svg",
  ".dot": "dot",
  ".gv": "dot",
  ".json": "json",
};

async function render(source: Source, format: Format, screen: Screen): Promise<string> {
  if (format === "json") return toJson(diagramOf(source));
  if (format === "dot") return toDot(diagramOf(source));
  const { pictureOf } = await import("../tools/draw/layout.js");
  if (format === "svg") return toSvg(pictureOf(source, PLAIN_SCREEN.columns));
  return toTerminal(pictureOf(source, screen.columns), screen.colour);
}

export async function graphCommand(file: string, options: GraphOptions): Promise<undefined> {
  const { out = STANDARD_STREAM, format = ENDINGS[extname(out).toLowerCase()] ?? "text" } = options;
  if (isSameFile(file, out)) throw usageError(`the output would replace the program ${file}`);
  const source = readOperand(file);
  if (out === STANDARD_STREAM) {
    print(await render(source, format, screenOfStdout()));
  } else {
    const text = await render(source, format, PLAIN_SCREEN);
    await writeAtomically(out, (temporary) => writeFileSync(temporary, text));
  }
}

// `ginger graph`
import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import { didYouMean } from "../core/suggest.js";
import { quoted } from "../gg/diagnostic.js";
import { Source } from "../gg/source.js";
import { isSameFile, writeAtomically } from "../system/output-file.js";
import { importsFrom } from "../system/source-files.js";
import { toDot, toJson } from "../tools/draw/data.js";
import { diagramOf } from "../tools/draw/diagram.js";
import { functionsIn, type Subject, wholeOf } from "../tools/draw/subject.js";
import { toSvg } from "../tools/draw/svg.js";
import { toTerminal } from "../tools/draw/terminal.js";
import { usageError } from "./cli-parts.js";
import { readOperand, STANDARD_STREAM } from "./io/operands.js";
import { givenProgram } from "./io/program.js";
import { PLAIN_SCREEN, type Screen, screenOfStdout } from "./io/screen.js";
import { print } from "./io/stdio.js";

type Format = "text" | "svg" | "dot" | "json";

export interface GraphOptions {
  readonly formula?: string;
  readonly format?: Format;
  readonly out?: string;
  readonly function?: string;
  readonly expand?: boolean;
}

const ENDINGS: Readonly<Record<string, Format>> = {
  ".svg": "svg",
  ".dot": "dot",
  ".gv": "dot",
  ".json": "json",
};

/** How many functions a hint lists. */
const LISTED = 30;

function functionNamed(name: string, whole: Subject): Subject {
  const functions = functionsIn(whole.syntax);
  const found = functions.find(({ title }) => title === name);
  if (found) return found;
  const names = [...new Set(functions.map(({ title }) => title))];
  const inner = names.filter((each) => each.endsWith(`.${name}`)).map((each) => quoted(each));
  const more = names.length > LISTED ? ` and ${names.length - LISTED} more` : "";
  const all = `it has ${names.slice(0, LISTED).join(", ") || "none with a name"}${more}`;
  const hint = inner.length > 0 ? `did you mean ${inner.join(" or ")}?` : didYouMean(name, names);
  throw usageError(`${whole.title} has no function ${quoted(name)}`, hint ?? all);
}

async function render(
  source: Source,
  subject: Subject,
  format: Format,
  screen: Screen,
): Promise<string> {
  if (format === "json" || format === "dot") {
    const diagram = diagramOf(source, Number.POSITIVE_INFINITY, subject);
    return format === "json" ? toJson(diagram) : toDot(diagram);
  }
  const { pictureOf } = await import("../tools/draw/layout.js");
  if (format === "svg") return toSvg(pictureOf(source, PLAIN_SCREEN.columns, subject));
  return toTerminal(pictureOf(source, screen.columns, subject), screen.colour);
}

async function expanded(source: Source, file: string): Promise<Source> {
  const { expand } = await import("../tools/format/expand.js");
  return new Source(source.name, expand(source, importsFrom(file)));
}

export async function graphCommand(file: string, options: GraphOptions): Promise<undefined> {
  const { out = STANDARD_STREAM, format = ENDINGS[extname(out).toLowerCase()] ?? "text" } = options;
  if (isSameFile(file, out)) throw usageError(`the output would replace the program ${file}`);
  const written = givenProgram(file, options) ?? readOperand(file);
  const source = options.expand ? await expanded(written, file) : written;
  const whole = wholeOf(source);
  const subject = options.function === undefined ? whole : functionNamed(options.function, whole);
  if (out === STANDARD_STREAM) {
    print(await render(source, subject, format, screenOfStdout()));
  } else {
    const text = await render(source, subject, format, PLAIN_SCREEN);
    await writeAtomically(out, (temporary) => writeFileSync(temporary, text));
  }
}

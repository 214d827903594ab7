// `ginger-lang/tools`: what an application needs to let its users write rules. It runs in a browser too.
import { analyse } from "../core/modules/modules.js";
import { GingerError } from "../gg/error.js";
import type { Source } from "../gg/source.js";
import { prepare, type Setting, setUp } from "../vm/host/library.js";
import { OPTIONS, type Options, readOptions, refuseOption } from "../vm/host/options.js";
import { PICTURE_FORMATS, type PictureFormat, render } from "./draw/render.js";
import { type ExplainedEdge, edgesOf } from "./explain/edges.js";
import { Explainer } from "./explain/explainer.js";
import { expand as expandSource } from "./format/expand.js";
import { format as formatSource } from "./format/format.js";
import { lint } from "./lint/lint.js";
import { type Problem, problemOf } from "./lint/problems.js";

export type { ExplainedEdge, PictureFormat, Problem };
export { GingerError };

/** Each function takes all the options of `compile`, so that one object serves for all. */
export interface ToolOptions extends Options {
  /** Whether the source is a bare formula. */
  readonly formula?: boolean;
}

export interface DrawOptions extends ToolOptions {
  /** By default `text`. */
  readonly format?: PictureFormat;
}

export interface Explanation {
  /** What `run` gives, unless there is an `error`. */
  readonly result: unknown;
  /** What `run` throws. */
  readonly error: GingerError | undefined;
  /** In the order of the text, each before its parts. */
  readonly edges: readonly ExplainedEdge[];
  /** The picture of this run. */
  draw(options?: Pick<DrawOptions, "format">): string;
}

const TOOL_OPTIONS: Readonly<Record<keyof ToolOptions, string>> = {
  ...OPTIONS,
  formula: "boolean",
};

function notationOf({ formula }: ToolOptions): Source["notation"] {
  return formula ? "formula" : "graph";
}

function settingOf(text: string, given: ToolOptions): Setting {
  return setUp(text, notationOf(given), given);
}

function formatIn({ format = "text" }: DrawOptions): PictureFormat {
  if (PICTURE_FORMATS.includes(format)) return format;
  return refuseOption(
    `there is no format ${format}; the formats are ${PICTURE_FORMATS.join(", ")}`,
  );
}

/** The errors and warnings that `ginger check` finds. With `strict`, all are errors. */
export function check(source: string, options: ToolOptions = {}): Problem[] {
  const given = readOptions(options, TOOL_OPTIONS);
  const setting = settingOf(source, given);
  // With a `scope` option, `* scope:` comments are ignored, or they would hide names that it lacks.
  const analysis = analyse(setting.source, {
    ...setting.frontEnd,
    trustsScopeComments: !given.scope,
  });
  const problems = lint(analysis, false, setting.limits.maxSteps).map(problemOf);
  return given.strict ? problems.map((problem) => ({ ...problem, severity: "error" })) : problems;
}

/** The source in its one layout. Throws a `GingerError` if it does not parse. */
export function format(source: string, options: ToolOptions = {}): string {
  return formatSource(settingOf(source, readOptions(options, TOOL_OPTIONS)).source);
}

/** The program in plain graph notation. Throws a `GingerError` if it has static errors. */
export function expand(source: string, options: ToolOptions = {}): string {
  const setting = settingOf(source, readOptions(options, TOOL_OPTIONS));
  return expandSource(setting.source, setting.frontEnd);
}

/** The picture that `ginger graph` draws. Throws a `GingerError` if the source does not parse. */
export function draw(source: string, options: DrawOptions = {}): string {
  const given = readOptions(options, { ...TOOL_OPTIONS, format: "string" });
  return render(settingOf(source, given).source, { format: formatIn(given) });
}

/** Runs the program once, and says what became of each edge. Only static errors are thrown. */
export function explain(source: string, input?: unknown, options: ToolOptions = {}): Explanation {
  const given = readOptions(options, TOOL_OPTIONS);
  const setting = settingOf(source, given);
  const explainer = new Explainer(setting.source, setting.frontEnd, setting.scope);
  const program = prepare(
    { ...setting, limits: explainer.watching(setting.limits) },
    given,
    explainer,
  );
  let result: unknown;
  let error: GingerError | undefined;
  try {
    result = program.run(input);
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    error = thrown;
  }
  const run = explainer.findings(error !== undefined);
  return {
    result,
    error,
    edges: edgesOf(run, setting.source),
    draw: (chosen: Pick<DrawOptions, "format"> = {}): string =>
      render(setting.source, { format: formatIn(readOptions(chosen, { format: "string" })), run }),
  };
}

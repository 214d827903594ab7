// The program of a command: a FILE, or the text of `-e` or `--formula`.
import { Source } from "../../gg/source.js";

export const FORMULA_NAME = "<formula>";

export interface ProgramText {
  readonly eval?: string;
  readonly formula?: string;
}

/** The program that the options spell out, if they do. `name` is what errors call it. */
export function givenProgram(name: string, options: ProgramText): Source | undefined {
  if (options.formula !== undefined) return new Source(name, options.formula, "formula");
  return options.eval === undefined ? undefined : new Source(name, options.eval);
}

// A program, or one run of it, in each of the formats.
import type { Source } from "../../gg/source.js";
import type { Outcomes } from "../explain/outcomes.js";
import { toDot, toJson } from "./data.js";
import { diagramOf } from "./diagram.js";
import { pictureOf } from "./layout.js";
import type { Subject } from "./subject.js";
import { toSvg } from "./svg.js";
import { toTerminal } from "./terminal.js";

export const PICTURE_FORMATS = ["text", "svg", "dot", "json"] as const;

export type PictureFormat = (typeof PICTURE_FORMATS)[number];

export interface Rendering {
  readonly format: PictureFormat;
  readonly subject?: Subject;
  readonly run?: Outcomes;
  /** Of `text`. */
  readonly screen?: { readonly columns: number; readonly colour: boolean };
}

const COLUMNS = 100;

export function render(source: Source, { format, subject, run, screen }: Rendering): string {
  if (format === "json" || format === "dot") {
    const diagram = diagramOf(source, Number.POSITIVE_INFINITY, subject, run);
    return format === "json" ? toJson(diagram) : toDot(diagram);
  }
  if (format === "svg") return toSvg(pictureOf(source, COLUMNS, subject, run));
  const picture = pictureOf(source, screen?.columns ?? COLUMNS, subject, run);
  return toTerminal(picture, screen?.colour ?? false);
}

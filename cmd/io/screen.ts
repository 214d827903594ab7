import { isatty } from "node:tty";
import { wantsColour } from "./report.js";

/** What a drawing in text has to suit. */
export interface Screen {
  readonly columns: number;
  readonly colour: boolean;
}

/** For a file or a pipe. */
const PLAIN_SCREEN: Screen = { columns: 100, colour: false };

export function screenOfStdout(): Screen {
  if (!isatty(1)) return PLAIN_SCREEN;
  return { columns: process.stdout.columns || PLAIN_SCREEN.columns, colour: wantsColour(1) };
}

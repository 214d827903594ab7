// The options that `ginger query` has beside those of any run. Commander and the quick start both
// take theirs from this table.
import type { RunOptions } from "../core/contract/run-options.js";

interface OwnQueryOptions {
  readonly raw?: boolean;
  readonly where?: string;
  readonly all?: boolean;
  readonly exitStatus?: boolean;
}

export interface QueryOptions extends RunOptions, OwnQueryOptions {
  readonly maxSteps?: number;
}

interface QueryOption {
  readonly flags: readonly string[];
  /** What the help calls the text that follows the flag. A switch has none. */
  readonly operand?: string;
  readonly help: string;
}

// biome-ignore format: a table reads best with one row to a line
export const QUERY_OPTIONS: Readonly<Record<keyof OwnQueryOptions, QueryOption>> = {
  raw: { flags: ["-r", "--raw"], help: "write strings without their quotes" },
  where: { flags: ["--where"], operand: "formula", help: "take only the records for which this is true" },
  all: { flags: ["--all"], help: "apply the formula once, to the list of all records" },
  exitStatus: { flags: ["--exit-status"], help: "end with status 1 if nothing was written" },
};

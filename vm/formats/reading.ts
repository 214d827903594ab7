// What the readers of all input modes share.

import type { InputMessage } from "../../core/contract/input-messages.js";
import type { RunOptions } from "../../core/contract/run-options.js";
import type { Fields } from "../../core/fields/fields.js";
import type { RuntimeValue } from "../runtime/values.js";

export interface Reading {
  readonly options: RunOptions;
  /** What the program reads of each record. The rest is checked, but need not be built. */
  readonly wanted: Fields;
  warn(message: InputMessage): void;
}

export interface RecordReader {
  /**
   * Nothing at the end. For a bad record it throws a `Failure`, and can then go on with the next.
   * After a `GingerError` it cannot.
   */
  next(): RuntimeValue | undefined;
}

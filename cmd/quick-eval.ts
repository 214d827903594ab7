// The entry of the start-up bundle: `ginger eval FILE [VALUE…]` with no option to parse.
import { evalCommand } from "./eval.js";
import { statusOf } from "./report.js";

export function quickEval(file: string, values: readonly string[]): number {
  return statusOf(() => evalCommand(file, values, {}));
}

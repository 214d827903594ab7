// How far a long run has come through its files, on a terminal that has nothing else to show.
import { statSync } from "node:fs";
import { isTerminal } from "../../system/descriptors.js";
import { showStatus } from "./stdio.js";

const QUIET_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN = 200;

/** Nothing if some operand has no size. */
function totalSize(files: readonly string[]): number | undefined {
  try {
    const stats = files.map((file) => (file === "-" ? undefined : statSync(file)));
    if (!stats.every((each) => each?.isFile())) return undefined;
    return stats.reduce((sum, each) => sum + (each?.size ?? 0), 0);
  } catch {
    // Reading the file reports that.
    return undefined;
  }
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Gives the function to tell of each read. */
export function progressThrough(files: readonly string[]): (bytes: number) => void {
  let due = Date.now() + QUIET_MILLISECONDS;
  let done = 0;
  let total: number | undefined;
  return (bytes) => {
    done += bytes;
    if (Date.now() < due) return;
    due = Number.POSITIVE_INFINITY;
    if (!isTerminal(2) || isTerminal(1) || process.env.TERM === "dumb") return;
    due = Date.now() + MILLISECONDS_BETWEEN;
    total ??= totalSize(files);
    const percent = total && Math.min(100, Math.floor((100 * done) / total));
    showStatus(total ? `${percent}% of ${megabytes(total)}` : `${megabytes(done)} read`);
  };
}

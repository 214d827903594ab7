// Ends a run with `error[limit]` before Node would abort for want of memory.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FAULTS } from "../core/faults.js";
import { fail } from "../vm/failure.js";

const MEBIBYTE: number = 1 << 20;

/** Below this nothing is looked up, so short runs pay nothing. */
const CAREFREE: number = 48 * MEBIBYTE;

/** What a collection and one slice of steps may add between two looks. */
const MARGIN: number = 300 * MEBIBYTE;

function numberIn(path: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(path, "latin1"))?.[1]) || Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

interface Ceilings {
  readonly heap: number;
  readonly resident: number;
  readonly mapped: number;
  readonly collect: () => void;
}

function findCeilings(): Ceilings {
  const require = createRequire(process.execPath);
  const v8: typeof import("node:v8") = require("node:v8");
  const resident = Math.min(
    process.constrainedMemory() || Number.POSITIVE_INFINITY,
    require("node:os").totalmem(),
    numberIn("/proc/self/limits", /Max data size +(\d+)/),
  );
  const withMargin = (bytes: number): number => Math.max(bytes - MARGIN, bytes / 2);
  return {
    heap: 0.7 * v8.getHeapStatistics().heap_size_limit,
    resident: withMargin(resident),
    mapped: withMargin(numberIn("/proc/self/limits", /Max address space +(\d+)/)),
    collect(): void {
      v8.setFlagsFromString("--expose-gc");
      require("node:vm").runInNewContext("gc")();
    },
  };
}

let ceilings: Ceilings | undefined;

/** How full the fullest of the limits is; 1 is full. */
function fullness(): number {
  const { rss, heapUsed } = process.memoryUsage();
  if (heapUsed < CAREFREE && rss < 4 * CAREFREE) return 0;
  ceilings ??= findCeilings();
  const limited = Number.isFinite(ceilings.mapped);
  const mapped = limited ? 1024 * numberIn("/proc/self/status", /VmSize:\s+(\d+)/) : 0;
  return Math.max(heapUsed / ceilings.heap, rss / ceilings.resident, mapped / ceilings.mapped);
}

export function watchMemory(): void {
  if (fullness() < 1) return;
  // Much of it may be garbage. If little is, going on would mean collecting without end.
  ceilings?.collect();
  if (fullness() > 0.85) fail(FAULTS.outOfMemory);
}

// Ends a run with `error[limit]` before Node would abort for want of memory.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FAULTS } from "../../core/contract/faults.js";
import { GingerError } from "../../gg/error.js";
import type { Source } from "../../gg/source.js";
import { cgroupMemoryLimit } from "../../system/cgroup.js";
import { fail } from "../../vm/runtime/control/failure.js";
import { BYTES_PER_STEP } from "../../vm/runtime/control/memory-use.js";
import { collectNow, collectOften } from "./engine.js";
import { oldSpaceLimit, requestedOldSpace } from "./heap-size.js";
import { signsIn } from "./signs.js";

const MEBIBYTE: number = 1 << 20;

/** With less in the heap and less resident, nothing is looked up, so short runs pay nothing. */
const CAREFREE: number = Math.min(48 * MEBIBYTE, requestedOldSpace() / 4);
const CAREFREE_RESIDENT: number = 80 * MEBIBYTE;

/** Node itself takes much of a small container, so a process this small is given most of one. */
const SMALL_PROCESS: number = 192 * MEBIBYTE;

/** What a collection and one slice of steps may add between two looks. */
const MARGIN: number = 300 * MEBIBYTE;

/** Each stage leaves the last one as garbage, which doubles the peak of a program that wants this. */
const LARGE_PROGRAM: number = 256 * MEBIBYTE;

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
}

function findCeilings(): Ceilings {
  const require = createRequire(process.execPath);
  const resident = Math.min(
    process.constrainedMemory() || Number.POSITIVE_INFINITY,
    cgroupMemoryLimit(),
    require("node:os").totalmem(),
    numberIn("/proc/self/limits", /Max data size +(\d+)/),
  );
  const withMargin = (bytes: number): number => Math.max(bytes - MARGIN, bytes / 2);
  return {
    heap: 0.7 * oldSpaceLimit(),
    resident: Math.max(withMargin(resident), Math.min(SMALL_PROCESS, 0.8 * resident)),
    mapped: withMargin(numberIn("/proc/self/limits", /Max address space +(\d+)/)),
  };
}

let ceilings: Ceilings | undefined;

/** How full the fullest limit would be with `wanted` more bytes; 1 is full. */
function fullness(wanted: number): number {
  const usage = process.memoryUsage();
  const [rss, heapUsed] = [usage.rss + wanted, usage.heapUsed + wanted];
  if (heapUsed < CAREFREE && rss < CAREFREE_RESIDENT) return 0;
  ceilings ??= findCeilings();
  // Most of a small process's address space is only reserved, and it has no need of more.
  const limited =
    Number.isFinite(ceilings.mapped) && (heapUsed >= CAREFREE || rss >= SMALL_PROCESS);
  const mapped = limited ? wanted + 1024 * numberIn("/proc/self/status", /VmSize:\s+(\d+)/) : 0;
  return Math.max(heapUsed / ceilings.heap, rss / ceilings.resident, mapped / ceilings.mapped);
}

/** About what getting each ready to run takes. With garbage it is twice that. */
const BYTES_BY_SIGN: Readonly<Record<string, number>> = { "<": 1000, "=": 1000, ",": 550 };

/** Nothing watches while a program is resolved, so one that cannot fit is refused before. */
export function admitSource(source: Source, costs: typeof BYTES_BY_SIGN = BYTES_BY_SIGN): void {
  if (source.text.length * costs["<"] < CAREFREE) return;
  let wanted = 0;
  for (const sign of signsIn(source.text)) wanted += costs[sign];
  if (fullness(wanted) > 1) {
    const message = `${source.name} is too large for the memory that this process may use`;
    throw new GingerError({ code: "limit", message });
  }
  if (wanted > LARGE_PROGRAM || fullness(2 * wanted) > 1) collectOften();
}

export function watchMemory(comingSteps: number): void {
  const wanted = comingSteps * BYTES_PER_STEP;
  if (fullness(wanted) < 1) return;
  // Much of it may be garbage. If little is, going on would mean collecting without end.
  collectNow();
  if (fullness(wanted) > 0.85) fail(FAULTS.outOfMemory);
}

// How much long-lived data V8 will hold. The limit that it reports includes the young generation,
// 192 MiB in Node 24, but it aborts as soon as the old one is full.
import { createRequire } from "node:module";

const MEBIBYTE: number = 1 << 20;

/** The last value that Node was given for a flag, in any of its spellings. */
function flagValue(name: string): number | undefined {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`;
  if (!flags.includes("max")) return undefined;
  const pattern = new RegExp(`-${name}[= ]([\\d.]+)`, "g");
  const values = [...flags.replaceAll("_", "-").replaceAll('"', "").matchAll(pattern)];
  return Number(values.at(-1)?.[1]) || undefined;
}

/** In bytes, and infinite if the user has not set it. This loads nothing in the usual case. */
export function requestedOldSpace(): number {
  const percentage = flagValue("max-old-space-size-percentage");
  if (!percentage) return (flagValue("max-old-space-size") ?? Number.POSITIVE_INFINITY) * MEBIBYTE;
  const total: number = createRequire(process.execPath)("node:os").totalmem();
  return (Math.min(process.constrainedMemory() || total, total) * percentage) / 100;
}

export function oldSpaceLimit(): number {
  const v8: typeof import("node:v8") = createRequire(process.execPath)("node:v8");
  // The young generation is three semi-spaces. Where V8 sizes both, it is a small part of the whole.
  const young = 3 * (flagValue("max-semi-space-size") ?? 0) * MEBIBYTE;
  return Math.min(requestedOldSpace(), v8.getHeapStatistics().heap_size_limit - young);
}

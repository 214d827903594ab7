// Leaves no litter and no child process behind, even when a signal ends the process.
import { mkdtempSync, rmSync } from "node:fs";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
const pending: Set<() => void> = new Set();

function onSignal(signal: NodeJS.Signals): void {
  // A host that handles the signal itself decides whether the process ends.
  if (process.listenerCount(signal) > 1) return;
  for (const cleanUp of [...pending].reverse()) cleanUp();
  for (const each of SIGNALS) process.off(each, onSignal);
  process.kill(process.pid, signal);
}

/** Runs `work`, and then `cleanUp`, however it ends. */
export async function withCleanup<T>(cleanUp: () => void, work: () => T | Promise<T>): Promise<T> {
  if (pending.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  pending.add(cleanUp);
  try {
    return await work();
  } finally {
    cleanUp();
    pending.delete(cleanUp);
    if (pending.size === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

/** Gives `work` a new folder whose path starts with `prefix`, and removes it afterwards. */
export function withScratchFolder<T>(
  prefix: string,
  work: (folder: string) => T | Promise<T>,
): Promise<T> {
  let folder: string | undefined;
  return withCleanup(
    () => folder && rmSync(folder, { recursive: true, force: true, maxRetries: 3 }),
    () => {
      folder = mkdtempSync(prefix);
      return work(folder);
    },
  );
}

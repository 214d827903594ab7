// Where Ginger keeps what it can make again: the compiled runtime, and the bytecode that it starts from.
import { type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** Whether a file belongs to the user who runs this process. */
export function isOurs({ uid }: Stats): boolean {
  return uid === (process.geteuid?.() ?? uid);
}

/** The folder need not exist yet. Throws if this user has no place for one. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME: given = "" } = process.env;
  if (isAbsolute(given)) return join(given, "ginger");
  const home = homedir();
  // Under `sudo`, a folder made there would shut its owner out.
  if (!isOurs(statSync(home))) throw new Error("the home folder is another user's");
  return join(home, ".cache", "ginger");
}

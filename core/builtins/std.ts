import type { Library } from "../resolve/expand.js";
import { STORED_LIBRARY } from "./std.generated.js";
import { type CompilerPart, readLibrary } from "./std-format.js";

const reader: ReturnType<typeof readLibrary> = readLibrary(STORED_LIBRARY);

/** The builtins written in Ginger, which `npm run build` resolves ahead of time. */
export const standardLibrary: Library = reader[0];

/** The same library, with what an embedding host is spared: see `CompilerPart`. */
export function libraryWith(part: CompilerPart): Library {
  reader[1](part);
  return standardLibrary;
}

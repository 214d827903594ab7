import type { Library } from "../resolve/expand.js";
import { STORED_LIBRARY } from "./std.generated.js";
import { readLibrary } from "./std-format.js";

/** The builtins written in Ginger, which `npm run build` resolves ahead of time. */
export const standardLibrary: Library = readLibrary(STORED_LIBRARY);

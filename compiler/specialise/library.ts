import { COMPILER_PART } from "../../core/builtins/std.generated.js";
import { libraryWith } from "../../core/builtins/std.js";
import type { Library } from "../../core/resolve/expand.js";

/** All of `std/`: with the stages of fusion, and with the names that helpers have in the IR. */
export const wholeLibrary: Library = libraryWith(COMPILER_PART);

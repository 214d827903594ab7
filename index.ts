// The two long generated texts come first. In the midst of a bundle they would part code that gzip can match.
import "./core/builtins/std.generated.js";
import "./vm/tiers/roots.generated.js";

export type { Diagnostic, ErrorCode } from "./gg/diagnostic.js";
export { GingerError } from "./gg/error.js";
export type { Note, Place } from "./gg/source.js";
export { Name, Tuple } from "./vm/host/host-types.js";
export { compile, evaluate, formula, type Program } from "./vm/host/library.js";
export type { AsyncRunOptions, Options, RunOptions } from "./vm/host/options.js";
export type { ProgramWarning as Warning } from "./vm/host/warnings.js";

export { GingerError } from "./gg/error.js";
export { Name, Tuple } from "./vm/host-types.js";
export { compile, evaluate, type Options, type Program } from "./vm/library.js";

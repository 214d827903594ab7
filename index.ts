export { GingerError } from "./gg/error.js";
export { Name, Tuple } from "./vm/host/host-types.js";
export { compile, evaluate, type Options, type Program } from "./vm/host/library.js";

export { GingerError } from "../gg/error.js";
export { build } from "./build.js";
export type { BuildOptions } from "./options.js";
export type { TargetName } from "./targets.js";
export { ToolchainError } from "./toolchain/tools.js";

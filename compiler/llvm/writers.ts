import type { BuildOptions } from "../options.js";
import type { Target } from "../targets.js";
import { BindingWriter, loadBindings } from "./binding.js";
import type { Ir } from "./ir.js";
import { TextWriter } from "./text-writer.js";

/** An empty module: one that LLVM itself builds and verifies, wherever llvm-bindings loads. */
export function newModule(target: Target, { textWriter }: BuildOptions): Ir {
  const llvm = textWriter ? undefined : loadBindings();
  return llvm ? new BindingWriter(llvm, target) : new TextWriter(target);
}

// The evaluator's optional mechanisms, and the edit of its source that turns each one off. The suite
// `tiers` makes the edits while it bundles, so the product itself needs no switches.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";

/** The text must occur in the file exactly once. */
type Edit = readonly [file: string, text: string, replacement: string];

export interface Mechanism {
  readonly name: string;
  /** The programs that reach it. A tier has no list, and is measured on them all. */
  readonly programs?: readonly string[];
  readonly off: readonly Edit[];
}

export const MECHANISMS: readonly Mechanism[] = [
  {
    name: "hot trees",
    off: [["vm/tiers/hot-tree.ts", "new HotAssembler(", "new Assembler("]],
  },
  {
    name: "roots",
    // One literal must remain to run loops. It still acts as a root if only one loop is hot.
    off: [
      ["vm/tiers/roots.ts", "makeRoots();", "[];"],
      ["vm/tiers/roots.ts", "makeLoopRoots();", "makeLoopRoots().slice(0, 1);"],
    ],
  },
  {
    name: "kernels",
    off: [["vm/tiers/routine.ts", "this.kernelsLeft > 0", "false"]],
  },
  {
    name: "relays",
    programs: ["takeuchi", "mandelbrot", "nbody"],
    off: [["vm/tiers/roots.ts", "(f) => code(f)", "code"]],
  },
  {
    name: "fast paths for arithmetic",
    programs: ["fib-recursive", "takeuchi", "queens"],
    off: [["vm/terms/expressions.ts", "arithmetic(name, reads, general)", "undefined"]],
  },
  {
    name: "cutting kernels",
    programs: ["nbody", "library: mandelbrot", "library: spectral-norm"],
    off: [["vm/kernels/parts.ts", "inlining / BYTES_PER_CLOSURE", "Infinity"]],
  },
  {
    name: "kernels of functions",
    programs: ["nbody", "nbody.notation", "nbody-array", "examples/ray-tracer"],
    off: [["vm/kernels/kernel.ts", ">= LEAST_FLOATS", ">= Infinity"]],
  },
  {
    name: "64-bit ints in kernels",
    programs: ["fib-loop", "shuffle"],
    off: [["vm/kernels/typed.ts", '"bigint") return "long"', '"bigint") return "any"']],
  },
  {
    name: "unboxed copies of arrays",
    programs: ["matrix-product", "spectral-norm"],
    off: [["vm/kernels/arrays.ts", "() => floatElement(array, index)", "undefined"]],
  },
  {
    name: "reading the version before an update",
    programs: ["shuffle"],
    off: [["vm/runtime/arrays.ts", "array.next?.items", "undefined"]],
  },
  {
    name: "finishing lists in kernels",
    programs: ["short-lists", "pipeline"],
    off: [["vm/kernels/round.ts", 'statement.name === "_reverseOnto"', "false"]],
  },
  {
    name: "records in kernels",
    programs: ["nbody.notation"],
    off: [["vm/kernels/data.ts", "value instanceof Keyed && value.row", "false"]],
  },
  {
    name: "updates of fresh records",
    programs: ["nbody.notation"],
    off: [
      ["vm/terms/records.ts", "holder.isFresh", "false"],
      ["vm/kernels/records.ts", "holder.isFresh", "false"],
    ],
  },
  {
    name: "hash tables",
    programs: ["word-frequency", "examples/word-frequency", "examples/word-count"],
    off: [["vm/runtime/maps/maps.ts", "!mayHash()", "true"]],
  },
  {
    name: "prefixes of keys",
    programs: ["library: word-frequency", "examples/word-frequency"],
    off: [["vm/runtime/maps/tree.ts", 'typeof key !== "string"', "true"]],
  },
  {
    name: "chains of fields",
    programs: ["rule: two fields", "rule: a discount", "rule: any item"],
    off: [["vm/tiers/hot-tree.ts", "gaveScalars === undefined", "true"]],
  },
  {
    name: "a reader for each key",
    programs: ["rule: two fields", "rule: a discount"],
    off: [["vm/tiers/roots.ts", "readersByKey.get(key) ?? readers[0]", "readers[0]"]],
  },
];

/** The new text of each file that the edits change, by its absolute path. */
export function editedFiles(edits: readonly Edit[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [file, text, replacement] of edits) {
    const path = resolve(file);
    const pieces = (files.get(path) ?? readFileSync(path, "utf8")).split(text);
    if (pieces.length !== 2) throw new Error(`${file} must hold \`${text}\` exactly once`);
    files.set(path, pieces.join(replacement));
  }
  return files;
}

/** Bundles bench/runner.ts into `outfile`, with the edits made. */
export async function bundleRunner(outfile: string, edits: readonly Edit[]): Promise<void> {
  const files = editedFiles(edits);
  const editing: Plugin = {
    name: "editing",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        files.has(path) ? { contents: files.get(path), loader: "ts" } : undefined,
      ),
  };
  await build({
    entryPoints: ["bench/runner.ts"],
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
    plugins: [editing],
  });
}

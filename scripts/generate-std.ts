// Resolves std/*.gg into core/builtins/std.generated.ts, so that no start of Ginger parses them.
import { readFileSync, writeFileSync } from "node:fs";
import { BUILTINS } from "../core/builtins/builtins.js";
import { analyse, joinPath } from "../core/modules/modules.js";
import { Builtins } from "../core/resolve/expand.js";
import { expandIntrinsic, isIntrinsic } from "../core/resolve/intrinsics.js";
import { constant, parameter, UNIT_NODE } from "../core/resolve/nodes.js";
import type { Lambda, Node } from "../core/resolve/operations.js";
import { Body } from "../core/resolve/resolve.js";
import { GingerError } from "../gg/error.js";
import { Source } from "../gg/source.js";
import { store } from "./store-std.js";
import { unicodeTables } from "./unicode-tables.js";

const UNICODE: Record<string, string> = await unicodeTables();

function expand(name: string, argument: Node, site: Node): Node {
  if (name !== "!_unicode") return expandIntrinsic(name, argument, site);
  const table =
    argument.op === "constant" && argument.constant.kind === "name" && argument.constant;
  if (!table || !(table.value in UNICODE)) throw new Error("std names an unknown Unicode table");
  return constant({ kind: "string", value: UNICODE[table.value] });
}

/** Where `std/` uses one of its own functions as a builtin, this stands for it until it is stored. */
const forwards: Map<Lambda, string> = new Map();

function forward(name: string): Lambda {
  const lambda = { name, captures: 1, out: UNIT_NODE };
  forwards.set(lambda, name);
  return lambda;
}

function read(path: string): Source {
  return new Source(path, readFileSync(path, "utf8"));
}

function resolveExports(): Map<string, Lambda> {
  const { files, diagnostics } = analyse(read("std/index.gg"), {
    loader: { locate: (path: string, importer: string): string => joinPath(importer, path), read },
    isIntrinsic,
  });
  if (diagnostics.length > 0) throw new Error(String(new GingerError(diagnostics)));
  const bindings = files
    .flatMap(({ scope }) => [...(scope?.bindings.values() ?? [])])
    .filter(({ name, module }) => module === undefined && !name.value.startsWith("_"));
  const builtins = new Builtins(forward);
  const site = parameter(0);
  const body = new Body(
    {
      builtins,
      expandIntrinsic: expand,
      hostNames: new Set(),
      called: new Set(),
      hostsC: false,
      hosted: new Set(),
      sites: [],
      parameters: [],
      unbound: new Map(),
    },
    { name: "std", captures: 1, out: UNIT_NODE },
    [site],
    site,
  );
  body.addModules(bindings);
  const names = bindings.map(({ name }) => name.value);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new Error(`std defines \`${twice}\` twice`);
  return new Map(
    bindings.flatMap((binding): [string, Lambda][] => {
      const node = body.nodeOf(binding);
      if (node.op === "closure" && node.args.length === 1)
        return [[binding.name.value, node.lambda]];
      if (node.op === "constant" && node.constant.kind === "float") return [];
      throw new Error(
        `std's \`${binding.name.value}\` must be a float, or a function that captures no value`,
      );
    }),
  );
}

const exported: Map<string, Lambda> = resolveExports();
for (const [name, { by }] of Object.entries(BUILTINS)) {
  if (by === "std" && !exported.has(name.slice(1))) throw new Error(`std does not define ${name}`);
}
const meant = (lambda: Lambda): Lambda => exported.get(forwards.get(lambda) ?? "") ?? lambda;
// A builtin has further functions for other forms of its arguments: see core/resolve/expand.ts.
const isEntry = (name: string): boolean =>
  [name, name.replace(/(Many|OfSeq|List)$/, "")].some((each) => `!${each}` in BUILTINS);
const [library, compilerPart]: ReturnType<typeof store> = store(exported, meant, isEntry);
writeFileSync(
  "core/builtins/std.generated.ts",
  `// Generated from std/ by scripts/generate-std.ts.
import type { CompilerPart, StoredLibrary } from "./std-format.js";

export const STORED_LIBRARY: StoredLibrary = ${JSON.stringify(library)};

export const COMPILER_PART: CompilerPart = ${JSON.stringify(compilerPart)};
`,
);

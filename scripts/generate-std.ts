// Resolves std/*.gg into core/std.generated.ts, so that no start of Ginger parses them.
import { readFileSync, writeFileSync } from "node:fs";
import { BUILTINS } from "../core/builtins.js";
import { Builtins } from "../core/expand.js";
import { expandIntrinsic, isIntrinsic } from "../core/intrinsics.js";
import { analyse, joinPath } from "../core/modules.js";
import { inputsOf, parameter, UNIT_NODE } from "../core/nodes.js";
import type { Lambda, Node } from "../core/operations.js";
import { Body } from "../core/resolve.js";
import type { StoredLibrary } from "../core/std-format.js";
import { GingerError } from "../gg/error.js";
import { Source } from "../gg/source.js";
import { inputsFirst } from "../graph/order.js";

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
  const builtins = new Builtins((name) => {
    throw new Error(`std must call its own \`${name}\` by name, not as a builtin`);
  });
  const site = parameter(0);
  const body = new Body(
    { builtins, expandIntrinsic, hostNames: new Set(), sites: [], unbound: new Map() },
    { name: "std", captures: 1, out: UNIT_NODE },
    [site],
    site,
  );
  body.addModules(bindings);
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

function store(exported: Map<string, Lambda>): StoredLibrary {
  const indexes = new Map<Lambda, number>();
  const indexOf = (lambda: Lambda): number => {
    if (lambda.takesSite) throw new Error(`std must give ${lambda.name} its arguments in place`);
    if (!indexes.has(lambda)) indexes.set(lambda, indexes.size);
    return indexes.get(lambda) as number;
  };
  const exports = Object.fromEntries([...exported].map(([name, fn]) => [name, indexOf(fn)]));
  const lambdas: [string, number, string][] = [];
  for (const lambda of indexes.keys()) {
    const nodes = inputsFirst(lambda.out, inputsOf);
    const json = JSON.stringify(nodes, (key, value) => {
      if (key === "args") return (value as Node[]).map((node) => nodes.indexOf(node));
      if (key === "site") return value && nodes.indexOf(value);
      if (key === "lambda") return indexOf(value);
      return typeof value === "bigint" ? String(value) : value;
    });
    lambdas.push([`std.${lambda.name}`, lambda.captures, json]);
  }
  return { lambdas, exports };
}

const exported: Map<string, Lambda> = resolveExports();
for (const [name, { by }] of Object.entries(BUILTINS)) {
  if (by === "std" && !exported.has(name.slice(1))) throw new Error(`std does not define ${name}`);
}
writeFileSync(
  "core/std.generated.ts",
  `// Generated from std/ by scripts/generate-std.ts.
import type { StoredLibrary } from "./std-format.js";

export const STORED_LIBRARY: StoredLibrary = ${JSON.stringify(store(exported))};
`,
);

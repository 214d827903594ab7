// How the resolved `std/` is stored in the package: one JSON text per function, so that a program
// pays only for the functions that it calls.
import { own } from "../gg/own.js";
import type { Constant, Lambda, Node } from "./operations.js";

export interface StoredLibrary {
  /** Each function's name, capture count, and nodes as JSON: inputs first, named by index. */
  readonly lambdas: readonly (readonly [string, number, string])[];
  readonly exports: Readonly<Record<string, number>>;
}

interface StoredNode {
  readonly op: Node["op"];
  readonly args: number[];
  readonly site?: number;
  readonly lambda?: number;
  readonly constant?: { readonly kind: Constant["kind"]; readonly value?: unknown };
}

/** The lookup by exported name. Functions are decoded when their body is first read. */
export function readLibrary(stored: StoredLibrary): (name: string) => Lambda {
  const lambdas: (Lambda | undefined)[] = stored.lambdas.map(() => undefined);
  const readNodes = (json: string): Node => {
    const nodes: Node[] = [];
    for (const node of JSON.parse(json) as StoredNode[]) {
      const [site, lambda, constant] = [
        own(node, "site"),
        own(node, "lambda"),
        own(node, "constant"),
      ];
      nodes.push({
        ...node,
        args: node.args.map((index) => nodes[index]),
        site: site === undefined ? undefined : nodes[site],
        lambda: lambda === undefined ? undefined : lambdaAt(lambda),
        constant:
          constant?.kind === "int" ? { kind: "int", value: BigInt(`${constant.value}`) } : constant,
      } as Node);
    }
    return nodes[nodes.length - 1];
  };
  const lambdaAt = (index: number): Lambda => {
    const [name, captures, json] = stored.lambdas[index];
    let out: Node | undefined;
    lambdas[index] ??= {
      name,
      captures,
      get out(): Node {
        out ??= readNodes(json);
        return out;
      },
    };
    return lambdas[index];
  };
  return (name) => lambdaAt(stored.exports[name]);
}

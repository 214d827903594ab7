// How the resolved `std/` is stored in the package: one short text per function, so that a program
// pays only for the functions that it calls, and a host's bundle stays small.
import { own } from "../gg/own.js";
import { FAULTS, type FaultName } from "./faults.js";
import type { Lambda, Node } from "./operations.js";

export interface StoredLibrary {
  /**
   * Each function's name, capture count, and nodes. A node is its shape's number plus one, then its
   * function's number, its arguments and its site, if it has them. A node that has been read
   * before is 0 and how many nodes with inputs were finished after it.
   */
  readonly lambdas: readonly (readonly [string, number, string])[];
  /** A `Shape` as JSON, the most used first. */
  readonly shapes: readonly string[];
  readonly exports: Readonly<Record<string, number>>;
}

/** What is left of a node without its inputs: how many arguments, whether a site and a function. */
export type Shape = [args: number, site: 0 | 1, lambda: 0 | 1, rest: Pick<Node, "op">];

/** A number is characters from `#` on. Those past the `LAST_DIGITS` each add a multiple of that. */
export const FIRST_DIGIT = 35;
export const LAST_DIGITS = 76;

/** The lookup by exported name. Functions are decoded when their body is first read. */
export function readLibrary(stored: StoredLibrary): (name: string) => Lambda {
  const lambdas: (Lambda | undefined)[] = stored.lambdas.map(() => undefined);
  const shapes: (Shape | undefined)[] = stored.shapes.map(() => undefined);
  const readNodes = (text: string): Node => {
    const finished: Node[] = [];
    const leaves = new Map<number, Node>();
    let at = 0;
    const readNumber = (): number => {
      const digit = text.charCodeAt(at++) - FIRST_DIGIT;
      return digit < LAST_DIGITS ? digit : (digit - LAST_DIGITS + 1) * LAST_DIGITS + readNumber();
    };
    const readNode = (): Node => {
      const index = readNumber() - 1;
      if (index < 0) return finished[finished.length - 1 - readNumber()];
      const known = leaves.get(index);
      if (known) return known;
      shapes[index] ??= readShape(stored.shapes[index]);
      const [count, hasSite, hasLambda, rest] = shapes[index];
      const lambda = hasLambda ? lambdaAt(readNumber()) : undefined;
      const args: Node[] = [];
      while (args.length < count) args.push(readNode());
      const node = { ...rest, args, site: hasSite ? readNode() : undefined, lambda } as Node;
      if (count + hasSite + hasLambda > 0) finished.push(node);
      else leaves.set(index, node);
      return node;
    };
    return readNode();
  };
  const lambdaAt = (index: number): Lambda => {
    const [name, captures, text] = stored.lambdas[index];
    let out: Node | undefined;
    lambdas[index] ??= {
      name: `std.${name}`,
      captures,
      get out(): Node {
        out ??= readNodes(text);
        return out;
      },
    };
    return lambdas[index];
  };
  return (name) => lambdaAt(stored.exports[name]);
}

function readShape(json: string): Shape {
  const shape = JSON.parse(json) as Shape;
  const rest = shape[3] as { constant?: { kind: string; value: unknown }; fault?: unknown };
  const [constant, fault] = [own(rest, "constant"), own(rest, "fault")];
  if (constant?.kind === "int") constant.value = BigInt(`${constant.value}`);
  if (typeof fault === "string") rest.fault = FAULTS[fault as FaultName];
  return shape;
}

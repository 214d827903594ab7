// How the resolved `std/` is stored in the package: one short text per function, so that a program
// pays only for the functions that it calls, and a host's bundle stays small.
import { FAULTS } from "../contract/faults.js";
import { constant, parameter } from "../resolve/nodes.js";
import type { Constant, Lambda, Node } from "../resolve/operations.js";

/** Each text is a list, with spaces or, for the shapes, line feeds between its entries. */
export interface StoredLibrary {
  /** Of the functions. An exported one has a `!` in front. */
  readonly names: string;
  /**
   * For each function, its capture count and its result. A node is one of `MARKS`, or else a shape
   * followed by its function, its arguments and its site, if it has them.
   */
  readonly bodies: string;
  /** A `Shape` as JSON without its brackets, the most used first. */
  readonly shapes: string;
}

/** The names and bodies that only the compiler needs, which are empty in the stored library. */
export type CompilerPart = Pick<StoredLibrary, "names" | "bodies">;

/** `earlier` is followed by how many nodes were finished since, and `float` by its 64 bits. */
export const MARKS = { earlier: 0, float: 1, firstShape: 2 } as const;

/** A node has no site, the function's first capture as its site, or one that is written out. */
export const SITES = { none: 0, captured: 1, written: 2 } as const;

/**
 * What is left of a node without its inputs. The rest is its fields, each name before its value.
 * One of `FAULTS` is written as its index.
 */
export type Shape = [args: number, site: number, op: string, ...rest: unknown[]];

/** A number is characters from `#` on. Those past the `LAST_DIGITS` each add a multiple of that. */
export const FIRST_DIGIT = 35;
export const LAST_DIGITS = 76;

/** A smaller number for a function counts on from the one being read; a larger one from this. */
export const NEARBY = 6;

function constantOf(kind: string, value: unknown): Node {
  return constant({ kind, value: kind === "int" ? BigInt(`${value}`) : value } as Constant);
}

/** The lookup by exported name, and what fills its gaps. A body is decoded when it is first read. */
export function readLibrary(
  stored: StoredLibrary,
): [lookUp: (name: string) => Lambda, add: (part: CompilerPart) => void] {
  const [names, bodies] = [stored.names.split(" "), stored.bodies.split(" ")];
  const lambdas: (Lambda | undefined)[] = names.map(() => undefined);
  const indexes = new Map(names.map((name, index) => [name, index]));
  const add = (part: CompilerPart): void => {
    const texts = part.bodies.split(" ");
    part.names.split(" ").forEach((name, index) => {
      names[index] ||= name;
      bodies[index] ||= texts[index];
      indexes.set(name, index);
    });
  };
  const shapes = stored.shapes.split("\n");
  const parsed: (Shape | undefined)[] = shapes.map(() => undefined);

  const readBody = (current: number): Node => {
    const finished: Node[] = [];
    const leaves = new Map<number, Node>();
    const captured = parameter(0);
    let at = 1;
    const readNumber = (): number => {
      const digit = bodies[current].charCodeAt(at++) - FIRST_DIGIT;
      return digit < LAST_DIGITS ? digit : (digit - LAST_DIGITS + 1) * LAST_DIGITS + readNumber();
    };
    const readFloat = (): number => {
      let bits = 0n;
      for (let digit = 0; digit < 11; digit++) bits = (bits << 6n) | BigInt(readNumber());
      return new Float64Array(BigUint64Array.of(bits).buffer)[0];
    };
    const readNode = (): Node => {
      const mark = readNumber();
      if (mark === MARKS.earlier) return finished[finished.length - 1 - readNumber()];
      if (mark === MARKS.float) return constantOf("float", readFloat());
      const index = mark - MARKS.firstShape;
      const known = leaves.get(index);
      if (known) return known;
      parsed[index] ??= JSON.parse(`[${shapes[index]}]`) as Shape;
      const [count, site, op, ...rest] = parsed[index];
      const node: Record<string, unknown> = { op, site: undefined };
      if (op === "call" || op === "closure") {
        const number = readNumber();
        node.lambda = lambdaAt(number < NEARBY ? current + number : number - NEARBY);
      }
      for (let field = 0; field < rest.length; field += 2) {
        const [name, value] = [rest[field] as string, rest[field + 1]];
        node[name] =
          name === "fault" && typeof value === "number" ? Object.values(FAULTS)[value] : value;
      }
      node.args = Array.from({ length: count }, readNode);
      if (site !== SITES.none) node.site = site === SITES.captured ? captured : readNode();
      if (op !== "constant" && op !== "parameter") return finished[finished.push(node as Node) - 1];
      const leaf =
        op === "constant"
          ? constantOf(rest[0] as string, rest[1])
          : node.index === 0
            ? captured
            : (node as Node);
      leaves.set(index, leaf);
      return leaf;
    };
    return readNode();
  };
  const lambdaAt = (index: number): Lambda => {
    let out: Node | undefined;
    lambdas[index] ??= {
      get name(): string {
        return `std.${names[index].replace("!", "")}`;
      },
      captures: bodies[index].charCodeAt(0) - FIRST_DIGIT,
      get out(): Node {
        out ??= readBody(index);
        return out;
      },
    };
    return lambdas[index];
  };
  return [(name) => lambdaAt(indexes.get(`!${name}`) as number), add];
}

// An update runs in place only if nothing else refers to its array, map or string. This finds which
// instructions want that of a value, and which other registers may lead to the same cell.
import type { RuntimeName } from "../../runtime-functions.js";
import {
  type Atom,
  type Instruction,
  isReference,
  type Register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { eachInstruction, functionGroups } from "../../typed/walk.js";

/** The arguments that each function changes in place, if it can. */
const CHANGED: Partial<Record<RuntimeName, readonly number[]>> = {
  put: [1],
  remove: [1],
  array_pop: [0],
  array_extend: [0],
  array_put_number: [0],
  append: [0, 1],
};

/** The argument that each function gives a part of. */
const OPENED: Partial<Record<RuntimeName, number>> = { lookup: 1, array_at: 0, open: 0 };

/** No more registers than this are followed from one, which keeps long chains of updates linear. */
const MOST_RELATIVES = 64;

/** One step toward a container with `value` at `key`. A step that only gets it ready has neither. */
export interface Overwrite {
  readonly holder: Atom;
  readonly key?: Atom;
  readonly value?: Atom;
}

/** Nothing unless the instruction gives a new version of a container, and reads none of its parts. */
export function overwriteOf(instruction: Instruction): Overwrite | undefined {
  const { op, args } = instruction;
  const name = op === "update" || op === "runtime" ? instruction.name : undefined;
  if (name === "set") return { holder: args[0], key: args[1], value: args[2] };
  if (name === "put") return { holder: args[1], key: args[2], value: args[3] };
  const prepares = name === "unshare" || name === "widen" || name === "ordered";
  return prepares ? { holder: args[0] } : undefined;
}

/** Leads from a register to one that it came from, or back. It is a part of that, or a version. */
interface Link {
  readonly to: Register;
  readonly isPart: boolean;
}

type Links = Map<Atom, Link[]>;

/** The registers that `links` lead to, each with the number of containers on the way. */
function follow(
  start: Iterable<readonly [Register, number]>,
  links: Links,
  takesParts: boolean,
): Map<Register, number> {
  const found = new Map(start);
  const most = found.size + MOST_RELATIVES;
  for (const [from, depth] of found) {
    for (const { to, isPart } of links.get(from) ?? []) {
      if (found.size < most && !found.has(to) && (takesParts || !isPart))
        found.set(to, depth + Number(isPart));
    }
  }
  return found;
}

/** How the references of one function come from each other. */
export class Holdings {
  private readonly sources: Links = new Map();
  private readonly products: Links = new Map();

  /** `passedOn` has the parameters of all functions that may reach their results. */
  constructor({ body }: TypedFunction, passedOn: ReadonlySet<Atom>) {
    eachInstruction(body, (instruction) => {
      const { op, args, results, arms = [] } = instruction;
      const opened = op === "runtime" ? OPENED[instruction.name] : op === "load" ? 0 : undefined;
      const vacates = op === "runtime" && instruction.name === "vacate";
      const holder = vacates ? args[0] : overwriteOf(instruction)?.holder;
      for (const [at, result] of results.entries()) {
        if (opened !== undefined) this.link(args[opened], result, true);
        if (holder) this.link(holder, result, false);
        for (const arm of arms) if (!arm.diverges) this.link(arm.results[at], result, false);
        if (op !== "call") continue;
        for (const [index, arg] of args.entries())
          if (passedOn.has(instruction.target.parameters[index])) this.link(arg, result, true);
      }
    });
  }

  link(source: Atom, product: Register, isPart: boolean): void {
    if (!isReference(source) || !isReference(product)) return;
    const add = (links: Links, from: Register, to: Register): void => {
      if (!links.get(from)?.push({ to, isPart })) links.set(from, [{ to, isPart }]);
    };
    add(this.sources, product, source);
    add(this.products, source, product);
  }

  /** These registers and all that they may have been taken from, with how deep inside each they are. */
  sourcesOf(atoms: readonly Atom[]): Map<Register, number> {
    const start = atoms.filter(isReference).map((each) => [each, 0] as const);
    return follow(start, this.sources, true);
  }

  /** As `sourcesOf`, with the later versions of each, which hold the same parts. */
  holdersOf(atoms: readonly Atom[]): Map<Register, number> {
    return follow(this.sourcesOf(atoms), this.products, false);
  }

  /** What else has been taken out of the containers among `holders`. It may be the same cell again. */
  siblingsIn(holders: ReadonlyMap<Register, number>): Register[] {
    const parts = [...holders]
      .flatMap(([holder, depth]) => (depth > 0 ? (this.products.get(holder) ?? []) : []))
      .map(({ to }) => [to, 0] as const);
    return [...follow(parts, this.products, false).keys()].filter((each) => !holders.has(each));
  }
}

/** What a whole program updates. */
export class Updates {
  /** The parameters that a function updates, or updates a part of. */
  readonly wanted: Set<Atom> = new Set();
  private readonly passedOn: Set<Atom> = new Set();

  constructor(program: TypedProgram) {
    for (const group of functionGroups(program)) {
      for (let before = -1; before !== this.wanted.size + this.passedOn.size; ) {
        before = this.wanted.size + this.passedOn.size;
        for (const self of group) this.summarise(self);
      }
    }
  }

  private summarise(self: TypedFunction): void {
    if (!self.parameters.some(isReference)) return;
    const holdings = this.holdingsIn(self);
    const note = (atoms: readonly Atom[], into: Set<Atom>): void => {
      const sources = holdings.sourcesOf(atoms);
      for (const each of self.parameters) if (sources.has(each)) into.add(each);
    };
    note(self.body.results, this.passedOn);
    for (const statement of self.body.statements)
      for (const each of this.wantedBy(statement)) note([each], this.wanted);
  }

  holdingsIn(self: TypedFunction): Holdings {
    return new Holdings(self, this.passedOn);
  }

  /** The registers that it would have to copy if they were shared, in its arms and callees too. */
  wantedBy(instruction: Instruction): Register[] {
    const { args } = instruction;
    const among = (positions: readonly number[]): Register[] =>
      positions.map((at) => args[at]).filter(isReference);
    switch (instruction.op) {
      case "update":
        return among(instruction.name === "unshare" || instruction.name === "reserve" ? [0] : []);
      case "runtime":
        return among(CHANGED[instruction.name] ?? []);
      case "call": {
        const { parameters } = instruction.target;
        return among([...args.keys()].filter((at) => this.wanted.has(parameters[at])));
      }
      case "if":
        return instruction.arms.flatMap(({ statements, diverges }) =>
          diverges ? [] : statements.flatMap((each) => this.wantedBy(each)),
        );
      default:
        return [];
    }
  }
}

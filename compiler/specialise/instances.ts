// Whole-program inference. A function is compiled once for each shape of arguments that it gets.
// Compiling is also what infers: each copy is compiled again until no type grows any more.
//
//   twice = { (n, x) = !in; !out = !if < (n, twice < (!sub < (n, 1), !add < (x, x)), x) };
//   !out = (twice < (3, 1), twice < (3, 0.5));
//
// becomes two instances of the template `twice`, neither of which tests a kind:
//
//   twice.1(n: int, x: int) -> int          twice.2(n: int, x: float) -> float
//
// An instance's result starts as `never`. The first time through `twice.1`, the recursive call
// therefore gives nothing, and the other arm gives an int. The result has grown, so its callers,
// itself among them, are stale. The second time, both arms give an int, and nothing changes.

import {
  ARRAY,
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  NUMBER,
  STRING,
} from "../../core/contract/kinds.js";
import type { Lambda } from "../../core/resolve/operations.js";
import type { Place } from "../../gg/source.js";
import { emptyBlock, register, type TypedFunction } from "../typed/form.js";
import { isTotal } from "../typed/walk.js";
import { packingOf } from "./arrays.js";
import { Builder, splitAtoms, type TypedValue } from "./builder.js";
import { flatOf } from "./flat.js";
import {
  describeType,
  isWide,
  isWord,
  LAZY,
  partsOf,
  spellKeys,
  streamsOf,
  type Type,
} from "./type.js";
import type { Types } from "./types.js";

/** Something that can be compiled for any types of arguments. */
export interface Template {
  readonly name: string;
  readonly place?: Place;
  readonly size: number;
  /** Set if it has just one copy, whatever it is called with. */
  readonly single?: boolean;
  /** Set if the runtime calls it: gives the parameters, from the one word that it then gets. */
  readonly receive?: (
    builder: Builder,
    word: TypedValue["atoms"][0],
    types: readonly Type[],
  ) => TypedValue[];
  compile(builder: Builder, parameters: TypedValue[], self: Instance): TypedValue;
}

export interface Instance {
  readonly template: Template;
  readonly code: TypedFunction;
  /** The caller that first asked for it. */
  readonly origin: Instance | undefined;
  readonly callers: Set<Instance>;
  parameters: readonly Type[];
  result: Type;
  compiling: boolean;
  /** Whether it waits for a recursive call, so that the stack may hold millions of its frames. */
  nests?: boolean;
}

// Bounds on specialisation. Past them, calls share a few general copies.
const FREE_COPIES = 3;
const MOST_GENERATIONS = 5;
/** The total size of further copies, beside as much again as the program itself. */
const SPARE_SIZE = 8000;

const MOST_WITH_FAST_PATHS = 3000;

/** How many callees are compiled inside their callers before the rest wait their turn. */
const MOST_NESTED = 24;

/** The kinds that make code slower for everyone who shares it. */
function tellingKinds({ kinds, deep }: Type): Kinds {
  return (kinds | deep) & (FLOAT | ARRAY | FUNCTION | LAZY);
}

/** How many copies of `template` are among the nearer callers that led to `caller`. */
export function generationsOf(template: Template, caller: Instance | undefined): number {
  let count = 0;
  for (let each = caller, distance = 0; each && distance < 50; each = each.origin, distance++) {
    if (each.template === template) count++;
  }
  return count;
}

export class Instances {
  private readonly copies: Map<Template, Map<string, Instance>> = new Map();
  private readonly stale: Set<Instance> = new Set();
  private readonly queue: Instance[] = [];
  private spare: number = SPARE_SIZE;
  private count: number = 0;
  private nested: number = 0;
  private readonly escaped: Map<Lambda, readonly Type[]> = new Map();
  private readonly dispatchers: Set<Instance> = new Set();

  constructor(
    private readonly types: Types,
    private readonly frugal: boolean,
  ) {}

  /** The copy of `template` for arguments of `types`, with a result as up to date as can be. */
  request(template: Template, types: readonly Type[], caller?: Instance): Instance {
    const instance = this.choose(template, types, caller);
    const parameters = this.types.joinEach(instance.parameters, types);
    if (parameters.some((type, at) => type !== instance.parameters[at])) {
      const moved = this.shapeOf(parameters, 0) !== this.shapeOf(instance.parameters, 0);
      instance.parameters = parameters;
      if (moved) for (const each of instance.callers) this.invalidate(each);
      this.invalidate(instance);
    }
    if (!instance.compiling && this.nested < MOST_NESTED) this.refresh(instance);
    if (caller) instance.callers.add(caller);
    return instance;
  }

  /** Every closure that a call of an unknown function may reach, with its captures. */
  escapedClosures(reader: Instance): ReadonlyMap<Lambda, readonly Type[]> {
    this.noteEscapes();
    this.dispatchers.add(reader);
    return new Map(this.escaped);
  }

  /** Compiles until nothing changes. */
  solve(): void {
    do {
      for (let next = this.queue.pop(); next; next = this.queue.pop()) this.refresh(next);
      this.noteEscapes();
    } while (this.queue.length > 0);
  }

  private noteEscapes(): void {
    for (let next = this.types.escapes.pop(); next; next = this.types.escapes.pop()) {
      const before = this.escaped.get(next.lambda);
      const captures = this.types.joinFields(next.captures, before ?? next.captures);
      if (before?.every((type, at) => type === captures[at])) continue;
      this.escaped.set(next.lambda, captures);
      for (const dispatcher of this.dispatchers) this.invalidate(dispatcher);
    }
  }

  private invalidate(instance: Instance): void {
    if (this.stale.has(instance)) return;
    instance.code.total = false;
    this.stale.add(instance);
    this.queue.push(instance);
  }

  /** What decides between copies: the layout and, to a depth of `levels`, what words hold. */
  private shapeOf(types: readonly Type[], levels: number): string {
    return types
      .map((type) => {
        const lambdas = type.closures?.map(({ lambda }) => this.types.numberOf(lambda));
        const holdsArray = type.kinds & ARRAY || type.unbuilt === "walk";
        const element = levels > 0 && holdsArray ? this.types.elementOf(type) : undefined;
        const packing = element ? (flatOf(element)?.packing ?? packingOf(element)) : "";
        if (type.unbuilt === "walk")
          return `walk${packing}[${levels > 1 ? this.shapeOf([this.types.elementOf(type)], levels - 1) : ""}]`;
        if (!isWord(type))
          return `${type.kinds}${type.unbuilt}${lambdas}${spellKeys(type.record)}(${this.shapeOf(partsOf(type), levels)})`;
        if (levels === 0) return type.layout[0] === "word" ? "word" : "counted";
        const inner = type.fields ?? type.record?.fields ?? (type.element ? [type.element] : []);
        const plain = type.kinds === STRING || (type.kinds & ~NUMBER) === 0 ? type.kinds : INT;
        return `${tellingKinds(type)}.${plain}${packing}${lambdas}${spellKeys(type.record)}[${levels > 1 ? this.shapeOf(inner, levels - 1) : ""}]`;
      })
      .join();
  }

  private choose(template: Template, types: readonly Type[], caller?: Instance): Instance {
    const recursive = caller?.template === template ? caller : undefined;
    // A loop stays one loop as long as its variables stay in the same registers.
    const layout = (each: readonly Type[]): string =>
      this.shapeOf(each, 0).replaceAll("word", "counted");
    if (recursive && layout(types) === layout(recursive.parameters)) return recursive;

    const copies = this.copies.get(template) ?? new Map<string, Instance>();
    this.copies.set(template, copies);
    let key = template.single ? "" : this.shapeOf(types, 3);
    const affordable = copies.size < FREE_COPIES || this.spare >= template.size;
    if (!copies.has(key) && (!affordable || generationsOf(template, caller) > MOST_GENERATIONS))
      key = `${types.reduce((all, type) => all | tellingKinds(type), 0)}`;
    let instance = copies.get(key);
    if (!instance) {
      if (copies.size === 0) this.spare += template.size;
      else if (copies.size >= FREE_COPIES) this.spare -= template.size;
      instance = this.create(template, types, caller);
      copies.set(key, instance);
    }
    return instance;
  }

  private create(
    template: Template,
    parameters: readonly Type[],
    origin: Instance | undefined,
  ): Instance {
    const code: TypedFunction = {
      name: `${template.name.replace(/[^\w.]/g, "_").slice(0, 40)}.${this.count++}`,
      place: template.place,
      signature: "",
      parameters: [],
      results: [],
      body: emptyBlock(),
      external: template.receive !== undefined,
      total: false,
      consumed: new Set(),
      borrowed: new Set(),
    };
    const result = this.types.never;
    const instance = {
      template,
      code,
      origin,
      callers: new Set<Instance>(),
      parameters,
      result,
      compiling: false,
    };
    this.invalidate(instance);
    return instance;
  }

  private refresh(instance: Instance): void {
    instance.compiling = true;
    this.nested++;
    while (this.stale.delete(instance)) this.compile(instance);
    this.nested--;
    instance.compiling = false;
  }

  private compile(instance: Instance): void {
    const { template, code, parameters } = instance;
    const { receive } = template;
    const builder = new Builder(this.types, this.frugal || template.size > MOST_WITH_FAST_PATHS);
    const registers = (
      receive ? (["value"] as const) : parameters.flatMap(({ layout }) => layout)
    ).map(register);
    const { block, values } = builder.block(() => {
      const received = receive
        ? receive(builder, registers[0], parameters)
        : splitAtoms(registers, parameters);
      return [template.compile(builder, received, instance)];
    });

    const given = values?.[0].type ?? this.types.never;
    const inCell = receive || (instance.nests && isWide(given));
    const result = this.types.join(instance.result, inCell ? this.types.built(given) : given);
    if (result !== instance.result) for (const caller of instance.callers) this.invalidate(caller);
    instance.result = result;
    const held = receive ? this.types.of(STRING | NUMBER) : result;
    if (values) builder.give(block, values, [held]);

    const streams = parameters.flatMap(streamsOf);
    code.parameters = registers;
    code.consumed = new Set(registers.filter((_, at) => receive || streams[at]));
    code.results = [...held.layout];
    code.body = block;
    code.total = !template.single && !this.stale.has(instance) && isTotal(block);
    code.signature = `${parameters.map((type) => describeType(type)).join("; ")} -> ${describeType(result)}`;
  }
}

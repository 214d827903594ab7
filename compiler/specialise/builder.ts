// Emits typed instructions for values whose types are known, and converts between layouts.
import type { Fault } from "../../core/contract/faults.js";
import {
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  NAME,
  NUMBER,
  TUPLE,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import { boolWord, floatBits, floatWord, IMMEDIATES, intWord, type Tag } from "../layout.js";
import {
  RUNTIME_FUNCTIONS,
  type RuntimeName,
  SURE_FUNCTIONS,
  SURE_OF_PLAIN_DATA,
} from "../runtime-functions.js";
import {
  type Atom,
  type Block,
  boolAtom,
  emptyBlock,
  type Instruction,
  intAtom,
  type PureOperation,
  placeholderFor,
  type Representation,
  register,
  type TypedOperation,
  wordAtom,
} from "../typed/form.js";
import { shapeCell } from "./shapes.js";
import { isWord, LAZY, partsOf, type Type, wordFor } from "./type.js";
import type { Types } from "./types.js";

/** A Ginger value at compile time: its type, and one atom for each register of the layout. */
export interface TypedValue {
  readonly type: Type;
  readonly atoms: readonly Atom[];
}

/** Thrown, after its last instruction, by code that never gives a value. */
export class Diverged {}

// An unbuilt value larger than this is built, which bounds registers and ends inference.
const MOST_WEIGHT = 100;
const MOST_HEIGHT = 8;

export class Builder {
  statements: Instruction[] = [];
  /** The edge of the instructions to come. */
  edge: Instruction["edge"] = "caller";
  private acts: boolean = false;
  private hasPlainData: boolean = false;

  /** A `frugal` one leaves out the fast paths for ints, in code too large to optimise. */
  constructor(
    readonly types: Types,
    readonly frugal: boolean,
  ) {}

  emit(
    operation: TypedOperation,
    args: readonly Atom[],
    layout: readonly Representation[] = [],
  ): Atom[] {
    const results = layout.map(register);
    this.statements.push({ ...operation, args, results, edge: this.edge });
    return results;
  }

  pure(name: PureOperation, result: Representation, ...args: Atom[]): Atom {
    return this.emit({ op: "pure", name }, args, [result])[0];
  }

  not(condition: Atom): Atom {
    return condition.kind === "bool"
      ? boolAtom(!condition.value)
      : this.pure("not", "bool", condition);
  }

  all(conditions: readonly Atom[]): Atom {
    const open = conditions.filter((each) => each.kind !== "bool" || !each.value);
    return (
      open.find((each) => each.kind === "bool") ??
      open
        .slice(1)
        .reduce((all, each) => this.pure("and", "bool", all, each), open[0] ?? boolAtom(true))
    );
  }

  scalar(kind: Kinds, ...atoms: Atom[]): TypedValue {
    return { type: this.types.of(kind), atoms };
  }

  /** Calls the runtime for an int or a float. */
  runtimeScalar(name: RuntimeName, ...args: Atom[]): Atom {
    return this.emit(this.callOf(name), args, [RUNTIME_FUNCTIONS[name].result])[0];
  }

  /** Calls the runtime for a value of `type`. */
  runtime(name: RuntimeName, type: Type, ...args: Atom[]): TypedValue {
    const call = { ...this.callOf(name), gives: type };
    return this.fromWord(this.emit(call, args, [wordFor(type.kinds)])[0], type);
  }

  private callOf(name: RuntimeName): TypedOperation & { op: "runtime" } {
    const isSure = SURE_FUNCTIONS.has(name) || (this.hasPlainData && SURE_OF_PLAIN_DATA.has(name));
    return { op: "runtime", name, acts: this.acts, isSure: isSure && !this.acts };
  }

  /** Marks the calls of the runtime that `lower` makes for a primitive, which `acts` or does not. */
  primitive(args: readonly TypedValue[], acts: boolean, lower: () => TypedValue): TypedValue {
    this.acts = acts;
    this.hasPlainData = args.every(({ type }) => !((type.kinds | type.deep) & (LAZY | FUNCTION)));
    try {
      return lower();
    } finally {
      this.acts = this.hasPlainData = false;
    }
  }

  /** Runs `make` to fill a new block. Gives no values if it diverges. */
  block(make: () => readonly TypedValue[]): { block: Block; values?: readonly TypedValue[] } {
    const block = emptyBlock();
    try {
      return { block, values: this.inside(block, make) };
    } catch (thrown) {
      if (!(thrown instanceof Diverged)) throw thrown;
      block.diverges = true;
      return { block };
    }
  }

  /** Ends `block` by giving `values` in the layouts of `types`. */
  give(block: Block, values: readonly TypedValue[], types: readonly Type[]): void {
    block.results = this.inside(block, () =>
      values.flatMap((value, at) => this.convert(value, types[at])),
    );
  }

  private inside<T>(block: Block, make: () => T): T {
    const outer = this.statements;
    this.statements = block.statements;
    try {
      return make();
    } finally {
      this.statements = outer;
    }
  }

  branchAll(
    condition: Atom,
    arm: (holds: boolean) => readonly TypedValue[],
    likely?: boolean,
  ): readonly TypedValue[] {
    if (condition.kind === "bool") return arm(condition.value);
    const [yes, no] = [true, false].map((holds) => this.block(() => arm(holds)));
    if (yes.values && no.values) {
      const types = this.types.joinEach(
        yes.values.map(({ type }) => type),
        no.values.map(({ type }) => type),
      );
      this.give(yes.block, yes.values, types);
      this.give(no.block, no.values, types);
      const layout = types.flatMap((type) => type.layout);
      return splitAtoms(
        this.emit({ op: "if", arms: [yes.block, no.block], likely }, [condition], layout),
        types,
      );
    }
    // An arm that goes on alone does so after the `if`, which keeps blocks shallow.
    const [first, second] = [yes, no].map(({ block, values }) => (values ? emptyBlock() : block));
    this.emit({ op: "if", arms: [first, second] }, [condition]);
    const { block, values } = yes.values ? yes : no;
    if (!values) throw new Diverged();
    for (const instruction of block.statements) this.statements.push(instruction);
    return values;
  }

  branch(
    condition: Atom,
    yes: () => TypedValue,
    no: () => TypedValue,
    likely?: boolean,
  ): TypedValue {
    return this.branchAll(condition, (holds) => [holds ? yes() : no()], likely)[0];
  }

  fail(fault: Fault, site: Atom, ...values: TypedValue[]): never {
    this.emit({ op: "fail", fault }, [site, ...values.map((value) => this.word(value))]);
    throw new Diverged();
  }

  require(condition: Atom, fault: Fault, site: Atom, ...values: TypedValue[]): void {
    this.branchAll(condition, (holds) => (holds ? [] : this.fail(fault, site, ...values)));
  }

  /** Whether `value` has one of `kinds` and, if it is a tuple, `size`. */
  test({ type, atoms }: TypedValue, kinds: Kinds, size?: number): Atom {
    const narrowed = this.types.narrow(type, kinds, size);
    const unsure = size !== undefined && !type.fields && (narrowed.kinds & TUPLE) !== 0;
    if (narrowed === this.types.never) return boolAtom(false);
    if (narrowed === type && !unsure) return boolAtom(true);
    if (type.unbuilt === "number") return narrowed.kinds === FLOAT ? atoms[2] : this.not(atoms[2]);
    const test = { kinds: narrowed.kinds & ~LAZY, possible: type.kinds & ~LAZY };
    return this.emit({ op: "test", ...test, size: unsure ? size : undefined }, atoms, ["bool"])[0];
  }

  /** `value`, now that it is known to have one of `kinds`. */
  assume(value: TypedValue, kinds: Kinds, size?: number): TypedValue {
    const type = this.types.narrow(value.type, kinds, size);
    if (type === value.type) return value;
    if (value.type.unbuilt !== "number" || type.kinds === 0)
      return this.fromWord(value.atoms[0], type);
    return { type, atoms: [value.atoms[type.kinds === FLOAT ? 0 : 1]] };
  }

  /** Goes one way for an int and another for a float. */
  byKind(number: TypedValue, use: (known: TypedValue) => TypedValue): TypedValue {
    const as = (kind: Kinds) => (): TypedValue => use(this.assume(number, kind));
    if (number.type.unbuilt) return this.branch(this.test(number, FLOAT), as(FLOAT), as(INT));
    return this.branch(this.test(number, INT), as(INT), as(FLOAT));
  }

  /** The value in a tagged word that has `type`. */
  fromWord(word: Atom, type: Type): TypedValue {
    const as = (name: PureOperation, ...more: Atom[]): TypedValue => ({
      type,
      atoms: [this.pure(name, type.layout[0], word, ...more)],
    });
    if (type.kinds === 0) throw new Diverged();
    if (type.kinds === INT) return as("unboxInt");
    if (type.kinds === FLOAT) return as("unboxFloat");
    if (type.kinds === BOOL) return as("eq", wordAtom(boolWord(true)));
    if (type.layout.length === 0) return { type, atoms: [] };
    // A counted register may flow only to where it will be counted.
    const uncounted = type.layout[0] === "word" && word.kind !== "word";
    return uncounted ? as("copy") : { type, atoms: [word] };
  }

  /** Field `index` of a cell. `fields` are the representations of all of them, if known. */
  load(cell: Atom, index: Atom, type: Type, fields?: readonly Representation[]): TypedValue {
    return this.fromWord(
      this.emit({ op: "load", fields }, [cell, index], [wordFor(type.kinds)])[0],
      type,
    );
  }

  /** A cell, which is static if all its fields are. */
  make(tag: Tag, fields: readonly Atom[]): Atom {
    if (tag !== "LAZY" && fields.every(({ kind }) => kind !== "variable"))
      return { kind: "cell", tag, fields };
    return this.emit({ op: "make", tag }, fields, ["cell"])[0];
  }

  /** One register as a tagged word. */
  wordOfAtom(atom: Atom): Atom {
    const constant = (word: bigint | undefined, tag: Tag, bits: bigint): Atom =>
      word === undefined ? { kind: "cell", tag, fields: [intAtom(bits)] } : wordAtom(word);
    if (atom.kind === "int") return constant(intWord(atom.value), "INT", atom.value);
    if (atom.kind === "float")
      return constant(floatWord(atom.value), "FLOAT", floatBits(atom.value));
    if (atom.kind === "bool") return wordAtom(boolWord(atom.value));
    if (atom.kind !== "variable") return atom;
    if (atom.representation === "bool") return this.pure("boxBool", "word", atom);
    const isNumber = atom.representation === "int" || atom.representation === "float";
    return isNumber ? this.emit({ op: "box" }, [atom], ["number"])[0] : atom;
  }

  /** The value as a tagged word, of the type `types.built(value.type)`. */
  word(value: TypedValue): Atom {
    const { type, atoms } = value;
    if (type.kinds === UNIT) return wordAtom(IMMEDIATES.UNIT);
    if (type.kinds === UNSET) return wordAtom(IMMEDIATES.UNSET);
    if (!type.unbuilt) return this.wordOfAtom(atoms[0]);
    if (type.unbuilt === "number") {
      const boxed = ({ atoms: [raw] }: TypedValue): TypedValue =>
        this.scalar(NUMBER, this.wordOfAtom(raw));
      return this.byKind(value, boxed).atoms[0];
    }
    if (type.unbuilt === "range")
      return this.emit({ op: "runtime", name: "range" }, atoms, ["value"])[0];
    if (type.unbuilt === "walk")
      return this.emit({ op: "runtime", name: "array_list" }, atoms, ["value"])[0];
    const fields = this.partsOf(value).map((part) => this.word(part));
    if (type.record) return this.make("RECORD", [shapeCell(type.record.keys), ...fields]);
    if (!type.closures) return this.make("TUPLE", fields);
    const number = this.wordOfAtom(intAtom(this.types.numberOf(type.closures[0].lambda)));
    return this.make("CLOSURE", [number, ...fields]);
  }

  build(value: TypedValue): TypedValue {
    return value.type.unbuilt
      ? { type: this.types.built(value.type), atoms: [this.word(value)] }
      : value;
  }

  /** The atoms of `value` in the layout of `type`, which must cover its own. */
  convert(value: TypedValue, type: Type): readonly Atom[] {
    if (value.type.kinds === 0) return type.layout.map(placeholderFor);
    if (isWord(type)) return [this.word(value)];
    if (type === value.type || type.unbuilt === "walk") return value.atoms;
    if (type.unbuilt === "number") {
      const [atom] = value.atoms;
      if (isWord(value.type)) return this.byKind(value, (known) => known).atoms;
      return value.type.kinds === FLOAT
        ? [atom, intAtom(0), boolAtom(true)]
        : [{ kind: "float", value: Number.NaN }, atom, boolAtom(false)];
    }
    const targets = partsOf(type);
    const parts = value.type.unbuilt ? this.partsOf(value) : this.elementsOf(value, targets.length);
    return parts.flatMap((part, at) => this.convert(part, targets[at]));
  }

  /** The elements or captures of an unbuilt value. */
  partsOf({ type, atoms }: TypedValue): TypedValue[] {
    return splitAtoms(atoms, partsOf(type));
  }

  /** A tuple or closure of `parts`, unbuilt unless it is too large. */
  compose(type: Type, parts: readonly TypedValue[]): TypedValue {
    const value = { type, atoms: parts.flatMap(({ atoms }) => atoms) };
    return type.weight > MOST_WEIGHT || type.height > MOST_HEIGHT ? this.build(value) : value;
  }

  tuple(elements: readonly TypedValue[]): TypedValue {
    const value = this.compose(this.types.tuple(elements.map(({ type }) => type)), elements);
    // Tagged tuples inside each other are a tree. Unbuilt, each shape would get code of its own.
    const isTagged = ({ unbuilt, fields }: Type): boolean =>
      unbuilt === "tuple" && fields?.[0].kinds === NAME;
    return isTagged(value.type) && elements.some(({ type }) => isTagged(type))
      ? this.build(value)
      : value;
  }

  /** The elements at `indexes` of a value that is known to be a tuple of `size`. */
  elementsOf(tuple: TypedValue, size: number, indexes?: readonly number[]): TypedValue[] {
    const all = Array.from({ length: indexes && size > MOST_WEIGHT ? 0 : size }, (_, at) => at);
    const parts = tuple.type.unbuilt && this.partsOf(tuple);
    const typeOf = (index: number): Type => this.types.fieldOf(tuple.type, index);
    const fields =
      size > MOST_WEIGHT ? undefined : all.map((index) => wordFor(typeOf(index).kinds));
    return (indexes ?? all).map((index) =>
      parts ? parts[index] : this.load(tuple.atoms[0], intAtom(index), typeOf(index), fields),
    );
  }
}

export function splitAtoms(atoms: readonly Atom[], types: readonly Type[]): TypedValue[] {
  let end = 0;
  return types.map((type) => {
    end += type.layout.length;
    return { type, atoms: atoms.slice(end - type.layout.length, end) };
  });
}

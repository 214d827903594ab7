// What both kinds of splitting share: which work may move to another thread, and how a call comes
// to run a splitting copy. runtime/split/frames.h shows what the copies do at run time.
import type { Program } from "../../core/resolve/program.js";
import type { BuildOptions, Form } from "../options.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import { targetOf } from "../toolchain/clang.js";
import { blockOf, branch, call, replace } from "../typed/emit.js";
import {
  type Call,
  type Instruction,
  intAtom,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import {
  canBeSeen,
  eachInstruction,
  functionGroups,
  functionsOf,
  referencesOf,
  sizeOf,
} from "../typed/walk.js";
import { ask } from "./emit.js";

/** `always` also takes what is too short to gain, to test the machinery. */
export type Splitting = "never" | "if long" | "always";

/** An executable, and the forms that show one. */
const WITH_OWN_THREADS: readonly Form[] = ["exe", "llvm", "asm", "typed"];

/** A C function may do anything, so a program that has one stays on one thread. */
export function splittingFor({ externs }: Program, options: BuildOptions): Splitting {
  const hasThreads =
    targetOf(options).hasThreads && WITH_OWN_THREADS.includes(options.emit ?? "exe");
  if (!hasThreads || externs.length > 0) return "never";
  return options.alwaysSplit ? "always" : "if long";
}

/**
 * A function's weight estimates how many instructions a call of it runs. This is the highest, and any
 * loop or recursion has it.
 */
export const UNBOUNDED = 1000;

/** The weight of a call of the runtime, such as a lookup in a small map. */
const RUNTIME_CALL = 30;

/** How many instructions each pass may add to a program, which bounds its time in LLVM. */
const MOST_ADDED = 2500;

export interface Summary {
  readonly weight: number;
  /** Whether nothing but its result or its failure shows that it has run. */
  readonly isSilent: boolean;
  /** Whether it reaches a function that is not from `std/`. */
  readonly isUsers: boolean;
}

/** Of each function, callees first. */
export function summarise(program: TypedProgram): Map<TypedFunction, Summary> {
  const summaries = new Map<TypedFunction, Summary>();
  for (const group of functionGroups(program)) {
    let [weight, isSilent, isUsers] = [0, true, false];
    for (const each of group) {
      weight += sizeOf(each.body);
      isUsers ||= each.place !== undefined;
      eachInstruction(each.body, (instruction) => {
        isSilent &&= !canBeSeen(instruction);
        if (instruction.op === "runtime") weight += RUNTIME_CALL;
      });
      for (const reached of referencesOf(each)) {
        const known = summaries.get(reached);
        weight += known?.weight ?? UNBOUNDED;
        isSilent &&= known?.isSilent ?? true;
        isUsers ||= known?.isUsers ?? false;
      }
    }
    const summary = { weight: Math.min(weight, UNBOUNDED), isSilent, isUsers };
    for (const each of group) summaries.set(each, summary);
  }
  return summaries;
}

/** The splitting copy of a function, and the number by which the runtime knows it. */
export interface Entrance {
  readonly copy: TypedFunction;
  readonly site: number;
}

/** A call of the splitting copy if the runtime says so, and else of the function itself. */
export function enter(plain: Call, { copy, site }: Entrance): Instruction[] {
  const { args, results, target, tail } = plain;
  return blockOf((block) => {
    const [yes, no] = [copy, target].map((each) => blockOf((arm) => call(arm, each, args, tail)));
    return branch(block, ask(block, "may_split", intAtom(site)), results, yes, no, false);
  }).statements;
}

/** The copies that one pass makes. */
export class Entrances {
  private readonly byFunction: Map<TypedFunction, Entrance> = new Map();
  private siteCount: number = 0;
  private room: number;

  constructor(program: TypedProgram, splitting: Splitting) {
    this.room = splitting === "always" ? Number.POSITIVE_INFINITY : MOST_ADDED;
    for (const { body } of functionsOf(program)) {
      eachInstruction(body, (each) => {
        if (each.op === "runtime" && each.name === "may_split" && each.args[0].kind === "int")
          this.siteCount = Math.max(this.siteCount, Number(each.args[0].value) + 1);
      });
    }
  }

  get hasRoom(): boolean {
    return this.room > 0;
  }

  /**
   * The runtime keeps what it has learnt of a site's work in a table of fixed size. In a program with
   * more sites, some share a row. That can make one split too early or too late, and changes no result.
   */
  get nextSite(): number {
    return this.siteCount % SPLIT_LIMITS.SPLIT_SITES;
  }

  /** The first of the `copies` takes the place of `plain`. */
  add(plain: TypedFunction, copies: readonly TypedFunction[]): void {
    this.byFunction.set(plain, { copy: copies[0], site: this.nextSite });
    this.siteCount++;
    for (const { body } of copies) this.room -= sizeOf(body);
  }

  /**
   * Lets each call in `caller` choose between its function and the splitting copy, if there is one.
   * Only calls that are `isOutside` do, since the rounds of a loop must not ask again.
   */
  open(caller: TypedFunction, isOutside: (call: Call) => boolean): void {
    const ways = (each: Instruction): Instruction[] | undefined => {
      const entrance = each.op === "call" && isOutside(each) && this.byFunction.get(each.target);
      return entrance ? enter(each, entrance) : undefined;
    };
    if (this.byFunction.size > 0) replace(caller.body, ways);
  }
}

// Lets other threads make the calls of a recursion that do not need each other. Only the outer levels
// run the splitting copy: the runtime sends a call to the function itself once its sibling was short.
//
//   f(n)                        f.split(n)
//     f(n - 1) + f(n - 2)         offer f(n - 1), offer f(n - 2)
//                                 a = claim ? receive : descend ? f.split(n - 1) : f(n - 1)
//                                 b = claim ? receive : descend ? f.split(n - 2) : f(n - 2)
import { unroll } from "../passes/inline.js";
import { instructionsOf } from "../passes/loops.js";
import { isArithmetic } from "../passes/share.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import type {
  Atom,
  Block,
  Instruction,
  Register,
  TypedFunction,
  TypedProgram,
} from "../typed/form.js";
import {
  calleesOf,
  copyBlock,
  copyFunction,
  eachBlock,
  retarget,
  sizeOf,
  tailGroups,
} from "../typed/walk.js";
import {
  ask,
  blockOf,
  branch,
  call,
  layoutOf,
  offer,
  receive,
  runtime,
  send,
  taskOf,
} from "./emit.js";
import { blockWith, type Offer, recurs, scoutOf } from "./offers.js";
import {
  addEntrances,
  type Entrance,
  enter,
  MOST_ADDED,
  type Splitting,
  siteNumber,
  summarise,
} from "./sites.js";

/** In instructions. Larger recursions are interpreters and the like, whose calls are short. */
const LARGEST_RECURSION = 300;

/** Words that mix the bits of several values for one test, and so are no values themselves. */
function rawWordsOf({ body }: TypedFunction): Register[] {
  return instructionsOf(body)
    .filter((each) => each.op === "pure" && /^(and|or|xor)$/.test(each.name))
    .flatMap(({ results }) => results.filter(({ representation }) => representation === "word"));
}

class Splitter {
  readonly copy: TypedFunction;
  readonly tasks: Map<Instruction, TypedFunction> = new Map();
  hasOffers: boolean = false;

  constructor(
    private readonly plain: TypedFunction,
    private readonly site: number,
  ) {
    const model = copyFunction(plain, "fork");
    // Making equal calls once can save more than all the cores gain, so the copy does that too.
    if (isArithmetic(model)) unroll(model);
    retarget(model.body, ({ target }) => (target === model ? plain : target));
    const copy = {
      ...model,
      splits: true,
      total: false,
      body: copyBlock(model.body, new Map(), false),
    };
    this.copy = copy;
    this.search(copy.body);
    runtime(copy.body, "end_split");
  }

  /** Each path gets one scout at most, before the first of its calls. */
  private search(block: Block): void {
    const { statements } = block;
    const [first, second] = [...statements.keys()].filter((at) =>
      recurs(statements[at], this.plain),
    );
    if (first === undefined) return;
    if (second === undefined) {
      for (const arm of statements[first].arms ?? []) this.search(arm);
      return;
    }
    const { scout, offers, mostOnPath } = scoutOf(
      this.plain,
      statements.slice(first),
      (out, each) => offer(out, this.taskFor(each), each.inputs),
    );
    const held = offers.flatMap(({ inputs }) => inputs).length;
    if (mostOnPath < 2 || mostOnPath > SPLIT_LIMITS.MOST_OFFERS || held > SPLIT_LIMITS.MOST_HELD)
      return;
    const crossing = offers.flatMap((each) => [...each.inputs, ...this.outputsOf(each)]);
    if (rawWordsOf(this.copy).some((each) => crossing.includes(each))) return;
    this.hasOffers = true;
    statements.splice(first, 0, ...scout.statements);
    for (const each of offers) this.claim(each);
  }

  /** The results of the call, and those of its preparation that later code uses. */
  private outputsOf({ preparation, call }: Offer): Register[] {
    const inside = new Set([...instructionsOf(blockWith(preparation)), call]);
    const arms = new Set([...inside].flatMap((each) => each.arms ?? []));
    const used = new Set<Atom>();
    eachBlock(this.copy.body, (block) => {
      if (arms.has(block)) return;
      for (const each of block.results) used.add(each);
      for (const each of block.statements)
        if (!inside.has(each)) for (const arg of each.args) used.add(arg);
    });
    return [
      ...call.results,
      ...preparation.flatMap(({ results }) => results).filter((each) => used.has(each)),
    ];
  }

  private taskFor(offered: Offer): TypedFunction {
    const { preparation, inputs } = offered;
    const whole = blockWith([
      ...preparation,
      ...enter(offered.call, { copy: this.copy, site: this.site }),
    ]);
    whole.results = this.outputsOf(offered);
    const task = taskOf(this.plain, `task${this.tasks.size}`, layoutOf(inputs), (block, args) => {
      const { statements, results } = copyBlock(
        whole,
        new Map(inputs.map((each, at) => [each, args[at]])),
        false,
      );
      block.statements.push(...statements);
      send(block, results as Register[]);
    });
    this.tasks.set(offered.call, task);
    return task;
  }

  private claim(offered: Offer): void {
    const { preparation, call: made } = offered;
    const outputs = this.outputsOf(offered);
    const own = blockWith(preparation);
    const [yes, no] = [this.copy, this.plain].map((each) =>
      blockOf((arm) => call(arm, each, made.args)),
    );
    branch(own, ask(own, "descend"), made.results, yes, no);
    own.results = outputs;
    const { statements } = blockOf((block) => {
      const received = blockOf((arm) => receive(arm, layoutOf(outputs)));
      return branch(
        block,
        ask(block, "claim"),
        outputs,
        received,
        copyBlock(own, new Map(), false),
      );
    });
    eachBlock(this.copy.body, (block) => {
      const at = block.statements.indexOf(made);
      if (at >= 0)
        block.statements.splice(at - preparation.length, preparation.length + 1, ...statements);
    });
  }
}

export function splitCalls(program: TypedProgram, splitting: Splitting): void {
  if (splitting === "never") return;
  const summaries = summarise(program);
  const functions = [...summaries.keys()];
  const groups = tailGroups(functions);
  const entrances = new Map<TypedFunction, Entrance>();
  let room = splitting === "always" ? Number.POSITIVE_INFINITY : MOST_ADDED;
  for (const self of functions.toReversed()) {
    const { body, place, results, splits } = self;
    if (splits || !place || results.length === 0 || body.diverges || room <= 0) continue;
    if (calleesOf(self).filter((callee) => callee === self).length < 2) continue;
    if (!summaries.get(self)?.isSilent || groups.get(self)?.length !== 1) continue;
    if (sizeOf(body) > LARGEST_RECURSION) continue;
    const site = siteNumber(entrances.size, false);
    const { copy, hasOffers } = new Splitter(self, site);
    if (!hasOffers) continue;
    entrances.set(self, { copy, site });
    room -= sizeOf(copy.body);
  }
  if (entrances.size === 0) return;
  for (const self of functions)
    addEntrances(self, ({ target }) => (target === self ? undefined : entrances.get(target)));
}

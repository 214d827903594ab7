// Writes the copy of a function that offers its independent calls to other threads.
//
//   f(n)                        f.fork(n)
//     f(n - 1) + f(n - 2)         offer f(n - 1), offer f(n - 2)
//                                 a = claim ? receive : descend ? f.fork(n - 1) : f(n - 1)
//                                 b = claim ? receive : descend ? f.fork(n - 2) : f(n - 2)
//
// Only the outer levels of a recursion run the copy: the runtime sends a call to the function itself
// once its sibling was short.
import { unroll } from "../passes/calls/inline.js";
import { isArithmetic, shareCalls } from "../passes/calls/share.js";
import { instructionsOf } from "../passes/loops/loops.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import { blockOf, branch, call, layoutOf } from "../typed/emit.js";
import type { Atom, Block, Instruction, Register, TypedFunction } from "../typed/form.js";
import { copyBlock, copyFunction, eachBlock, retarget } from "../typed/walk.js";
import { ask, offer, receive, runtime, send, taskOf } from "./emit.js";
import { blockWith, type CallTest, holdsCall, type Offer, scoutOf } from "./offers.js";
import { enter } from "./sites.js";

export interface Choice {
  /** The calls that may take long. */
  readonly isLong: CallTest;
  /** Those of them whose results are worth a copy. The others can only prepare their arguments. */
  readonly isOffered: CallTest;
}

/** Words that mix the bits of several values for one test, and so are no values themselves. */
function rawWordsOf({ body }: TypedFunction): Register[] {
  return instructionsOf(body)
    .filter((each) => each.op === "pure" && /^(and|or|xor)$/.test(each.name))
    .flatMap(({ results }) => results.filter(({ representation }) => representation === "word"));
}

class Splitter {
  readonly copy: TypedFunction;
  hasOffers: boolean = false;
  private taskCount: number = 0;

  constructor(
    private readonly plain: TypedFunction,
    private readonly site: number,
    private readonly choice: Choice,
  ) {
    const model = copyFunction(plain, "fork");
    // Making equal calls once can save more than all the cores gain, so the copy does that too.
    if (isArithmetic(model)) {
      unroll(model);
      shareCalls(model);
    }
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

  /** Each path gets one scout at most, at the first place from which it sees two calls. */
  private search({ statements }: Block): void {
    const long = statements.filter((each) => holdsCall(each, this.choice.isLong));
    if (long.slice(0, -1).some((each) => this.scoutFrom(each, statements))) return;
    for (const arm of long.at(-1)?.arms ?? []) this.search(arm);
  }

  private scoutFrom(start: Instruction, statements: Instruction[]): boolean {
    const first = statements.indexOf(start);
    const { scout, offers, mostOnPath } = scoutOf(
      this.choice.isOffered,
      statements.slice(first),
      (out, each) => offer(out, this.taskFor(each), each.inputs),
    );
    const held = offers.flatMap(({ inputs }) => inputs).length;
    if (mostOnPath < 2 || mostOnPath > SPLIT_LIMITS.MOST_OFFERS || held > SPLIT_LIMITS.MOST_HELD)
      return false;
    const crossing = offers.flatMap((each) => [...each.inputs, ...this.outputsOf(each)]);
    if (rawWordsOf(this.copy).some((each) => crossing.includes(each))) return false;
    this.hasOffers = true;
    statements.splice(first, 0, ...scout.statements);
    for (const each of offers) this.claim(each);
    return true;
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
    const { preparation, inputs, call: made } = offered;
    const whole = blockWith([
      ...preparation,
      ...(made.target === this.plain ? enter(made, { copy: this.copy, site: this.site }) : [made]),
    ]);
    whole.results = this.outputsOf(offered);
    return taskOf(this.plain, `task${this.taskCount++}`, layoutOf(inputs), (block, args) => {
      const { statements, results } = copyBlock(
        whole,
        new Map(inputs.map((each, at) => [each, args[at]])),
        false,
      );
      block.statements.push(...statements);
      send(block, results as Register[]);
    });
  }

  private claim(offered: Offer): void {
    const { preparation, call: made } = offered;
    const outputs = this.outputsOf(offered);
    const own = blockWith(preparation);
    if (made.target === this.plain) {
      const [yes, no] = [this.copy, this.plain].map((each) =>
        blockOf((arm) => call(arm, each, made.args)),
      );
      branch(own, ask(own, "descend"), made.results, yes, no);
    } else {
      own.statements.push(made);
    }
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

/** Nothing if no two of the chosen calls are independent. */
export function forkOf(
  plain: TypedFunction,
  site: number,
  choice: Choice,
): TypedFunction | undefined {
  const { copy, hasOffers } = new Splitter(plain, site, choice);
  return hasOffers ? copy : undefined;
}

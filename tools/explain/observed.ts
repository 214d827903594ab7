// The evaluator, with every operation of the user's graphs reported to a recorder. It runs the
// same scheduled code from the same plans, so it takes the same steps and makes the same tail calls.
import type { Lambda, Node } from "../../core/resolve/operations.js";
import type { Program } from "../../core/resolve/program.js";
import type { Place } from "../../gg/source.js";
import type { PlanNode } from "../../vm/plan/nodes.js";
import {
  Closure,
  type Code,
  type Frame,
  NEXT_ROUND,
  type RuntimeValue,
} from "../../vm/runtime/values.js";
import { type Term, termOf } from "../../vm/terms/term.js";
import { Assembler } from "../../vm/tiers/assembler.js";
import { Linker } from "../../vm/tiers/linker.js";
import { LinkedRoutine } from "../../vm/tiers/routine.js";
import { type History, type Recorder, Result } from "./recorder.js";
import type { Seen } from "./sketch.js";

/** The scheduler copies a node's properties to its statement, and so this one too. */
const ORIGIN: unique symbol = Symbol("origin");

interface Marked {
  [ORIGIN]?: { readonly node: Node; readonly history: History };
}

/** Has the statements that come from `node` report their values. */
export function mark(node: Node, history: History): void {
  (node as Marked)[ORIGIN] = { node, history };
}

export interface Watch {
  readonly recorder: Recorder;
  readonly histories: ReadonlyMap<Lambda, History>;
}

class ObservingAssembler extends Assembler {
  constructor(private readonly observed: ObservedRoutine) {
    super(observed);
  }

  protected override nodeTerm(node: PlanNode, inputs: Term[]): Term {
    const { statement, role, slots } = node;
    const { observed } = this;
    const note = this.noting(node);
    const isCall = statement?.op === "call" || statement?.op === "apply";
    if (isCall && statement.tail) return this.tailCall(node, inputs, note);
    if (role === "expression") {
      const term = super.nodeTerm(node, inputs);
      if (!note) return term;
      return termOf((f) => {
        const value = term.code(f) as RuntimeValue;
        note(f, value);
        return value;
      }, term.isTest);
    }
    if (role === "loop" || role === "store" || statement?.op === "unpack")
      return super.nodeTerm(node, inputs);
    // What follows may be resumed from the heap, with nothing of its own call left on the stack.
    const { code } = inputs[inputs.length - 1];
    const next = observed.watched(
      code,
      isCall && note ? (f) => note(f, f[slots[0]] as RuntimeValue) : undefined,
    );
    return super.nodeTerm(node, inputs.with(-1, termOf(next)));
  }

  private tailCall(node: PlanNode, inputs: Term[], note: Note | undefined): Term {
    const { observed } = this;
    const { recorder } = observed.watch;
    const handOn = (f: Frame, isObserved: boolean): void => {
      const result = observed.resultIn(f);
      note?.(f, result);
      if (isObserved) recorder.handedOn = result;
    };
    if (node.statement?.op === "call") {
      const { code } = super.nodeTerm(node, inputs);
      return termOf((f) => {
        handOn(f, true);
        return code(f);
      });
    }
    const target = termOf((f) => {
      const callee = inputs[0].code(f);
      handOn(f, callee instanceof Closure && callee.callable.whole instanceof ObservedRoutine);
      return callee;
    });
    return super.nodeTerm(node, inputs.with(0, target));
  }

  private noting({ statement }: PlanNode): Note | undefined {
    const origin = (statement as Marked | undefined)?.[ORIGIN];
    if (!origin) return undefined;
    const { observed } = this;
    const { node, history } = origin;
    return (f, value) => {
      // A huge graph is scheduled in pieces, each with a frame of its own.
      const piece = history.latest?.result.isOver ? undefined : history.latest;
      const call = history.lambda === observed.lambda ? observed.resultIn(f).call : piece;
      if (call) observed.watch.recorder.note(call, node, value);
    };
  }
}

type Note = (frame: Frame, value: Seen | Result) => void;

/** Its frames have one more slot, the last, for their `Result`. */
class ObservedRoutine extends LinkedRoutine {
  private readonly parameterCount: number;

  constructor(
    linker: Linker,
    lambda: Lambda,
    spread: boolean,
    size: number,
    readonly watch: Watch,
  ) {
    super(linker, lambda, spread, size);
    this.parameterCount = size;
  }

  resultIn(frame: Frame): Result {
    return frame[this.size - 1] as unknown as Result;
  }

  /** `code`, which ends the call, telling the recorder how. */
  watched(code: Code, first?: (frame: Frame) => void): Code {
    const { recorder } = this.watch;
    return (f) => {
      first?.(f);
      const result = this.resultIn(f);
      const { call } = result;
      try {
        const value = code(f);
        if (value !== undefined && value !== NEXT_ROUND) recorder.finish(result, value);
        return value;
      } catch (thrown) {
        recorder.fail(result, call, thrown);
        throw thrown;
      }
    };
  }

  protected override prepare(): void {
    super.prepare();
    this.size++;
    const body = this.watched(new ObservingAssembler(this).tree().code, (f) => this.begin(f));
    this.code = (f) => {
      let value = body(f);
      while (value === NEXT_ROUND) value = body(f);
      return value;
    };
  }

  private begin(frame: Frame): void {
    const { recorder, histories } = this.watch;
    const before = this.resultIn(frame);
    const result = before instanceof Result ? before : (recorder.handedOn ?? new Result());
    recorder.handedOn = undefined;
    frame[this.size - 1] = result as unknown as RuntimeValue;
    result.call = undefined;
    const history = histories.get(this.lambda);
    if (!history) return;
    const { captures } = this.lambda;
    const parameters = frame.slice(0, this.parameterCount) as Seen[];
    if (parameters.length > captures + 1) parameters.push(parameters.splice(captures));
    recorder.begin(history, result, parameters);
  }
}

export class ObservingLinker extends Linker {
  constructor(
    program: Program,
    scope: ReadonlyMap<string, RuntimeValue>,
    private readonly watch: Watch,
    user?: Place,
  ) {
    super(program, scope, user);
  }

  protected override routineOf(lambda: Lambda, spread: boolean, size: number): LinkedRoutine {
    return new ObservedRoutine(this, lambda, spread, size, this.watch);
  }

  protected override copyFor(user: Place): Linker {
    return new ObservingLinker(this.program, this.scope, this.watch, user);
  }
}

// The evaluator, with the row of the line that is running kept in a word that another thread
// samples. It runs the usual plans, so results, steps and errors are those of any run. It makes no
// kernels, since those no longer know which line a part came from.
//
// A term that is on another line than its parent stores its row, and afterwards the one that it
// found. Code of `std/` stores nothing, so its time goes to the line that called it.
import { edgeOf, type ProfileRows, type Row } from "../../core/contract/profile.js";
import type { Lambda } from "../../core/resolve/operations.js";
import type { Program } from "../../core/resolve/program.js";
import type { Place } from "../../gg/source.js";
import type { PlanNode } from "../../vm/plan/nodes.js";
import { planOf } from "../../vm/plan/plan.js";
import { meter } from "../../vm/runtime/control/budget.js";
import { type Code, NEXT_ROUND } from "../../vm/runtime/values.js";
import type { Term } from "../../vm/terms/term.js";
import { Assembler } from "../../vm/tiers/assembler.js";
import { Linker } from "../../vm/tiers/linker.js";
import { rooted, rootedLoop } from "../../vm/tiers/roots.js";
import { LinkedRoutine } from "../../vm/tiers/routine.js";

export interface Marks {
  readonly rows: ProfileRows;
  /** Its first element is the index of the row. */
  readonly word: Int32Array;
}

function marking(code: Code, { index }: Row, word: Int32Array): Code {
  return (f) => {
    const outer = word[0];
    word[0] = index;
    const result = code(f);
    // Moving a deep recursion to the heap is part of what its line costs.
    if (result !== undefined) word[0] = outer;
    return result;
  };
}

class MarkingAssembler extends Assembler {
  /** The line on which each term starts. */
  private readonly lines: Map<Term, Row> = new Map();

  constructor(
    routine: LinkedRoutine,
    private readonly marks: Marks,
  ) {
    super(routine);
  }

  override tree(): Term {
    return this.marked(super.tree(), undefined);
  }

  protected override nodeTerm(node: PlanNode, inputs: Term[]): Term {
    const edge = node.statement && edgeOf(this.routine.lambda, node.statement);
    const line = edge
      ? this.marks.rows.of(edge).parent
      : inputs.map((input) => this.lines.get(input)).find((each) => each);
    // What follows a statement may be resumed from the heap, with any row in the word.
    const next = node.role === "expression" ? -1 : inputs.length - 1;
    const term = super.nodeTerm(
      node,
      inputs.map((input, at) => this.marked(input, at === next ? undefined : line)),
    );
    if (line) this.lines.set(term, line);
    return term;
  }

  private marked(term: Term, outer: Row | undefined): Term {
    const line = this.lines.get(term);
    if (!line || line === outer) return term;
    return { ...term, code: marking(term.code, line, this.marks.word) };
  }
}

class MarkedRoutine extends LinkedRoutine {
  constructor(
    linker: Linker,
    lambda: Lambda,
    spread: boolean,
    size: number,
    private readonly marks: Marks,
  ) {
    super(linker, lambda, spread, size);
  }

  /** The tree is put under a root once it is hot, as a hot tree would be. */
  protected override prepare(): void {
    super.prepare();
    const round = new MarkingAssembler(this, this.marks).tree().code;
    let roundsLeft = meter.run.limits.hotAfter;
    const warming: Code = (f) => {
      while (roundsLeft-- > 0) {
        const result = round(f);
        if (result !== NEXT_ROUND) return result;
      }
      if (this.code === warming) {
        meter.run.limits.inlining();
        this.code = planOf(this.procedure).loops ? rootedLoop(round) : rooted(round);
      }
      return this.code(f);
    };
    this.code = warming;
  }
}

export class MarkingLinker extends Linker {
  constructor(
    program: Program,
    private readonly marks: Marks,
    user?: Place,
  ) {
    super(program, undefined, user);
  }

  protected override routineOf(lambda: Lambda, spread: boolean, size: number): LinkedRoutine {
    return new MarkedRoutine(this, lambda, spread, size, this.marks);
  }

  protected override copyFor(user: Place): Linker {
    return new MarkingLinker(this.program, this.marks, user);
  }
}

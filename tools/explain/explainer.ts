// Prepares a program so that its run is recorded, and afterwards answers for each piece of its text.

import type { Analysis, Scope, Vertex } from "../../core/check/scope.js";
import { type AnalyseOptions, analyse } from "../../core/modules/modules.js";
import { isTrivial } from "../../core/resolve/nodes.js";
import type { Lambda, Node } from "../../core/resolve/operations.js";
import { type Program, resolveAnalysis } from "../../core/resolve/program.js";
import { parseFile } from "../../gg/parse.js";
import type { Source, Span } from "../../gg/source.js";
import type { ValueEdge } from "../../gg/value.js";
import { inputsFirst } from "../../graph/order.js";
import type { Limits } from "../../vm/runtime/control/budget.js";
import type { RuntimeValue } from "../../vm/runtime/values.js";
import type { Linker } from "../../vm/tiers/linker.js";
import { choicesIn } from "./branches.js";
import { Findings, type Graph, keyOf } from "./findings.js";
import { mark, ObservingLinker } from "./observed.js";
import { History, Recorder } from "./recorder.js";

/**
 * A run gets its steps in slices that double in size, and is watched after each. No value is let go
 * during this many, which come to about a quarter of a million steps.
 */
const SMALL_SLICES = 8;

export class Explainer {
  readonly analysis: Analysis;
  readonly program: Program;
  /** Runs the program as any linker does. */
  readonly linker: Linker;
  private readonly recorder: Recorder = new Recorder();
  private readonly graphs: Map<Scope, Graph> = new Map();
  private readonly written: Map<string, [Span, ValueEdge]> = new Map();
  private readonly root: Scope;

  /** Throws a `GingerError` with every static error, if there are any. */
  constructor(
    private readonly source: Source,
    options: AnalyseOptions,
    scope: ReadonlyMap<string, RuntimeValue> = new Map(),
  ) {
    const histories = new Map<Lambda, History>();
    const expanded = ({ start, end }: Span, edge: ValueEdge): void => {
      this.written.set(keyOf({ start, end }), [{ start, end }, edge]);
    };
    const resolved = (graph: Scope, lambda: Lambda, nodes: ReadonlyMap<Vertex, Node>): void => {
      if (graph.literal.place?.source !== source) return;
      const history = new History(lambda);
      histories.set(lambda, history);
      this.graphs.set(graph, { history, nodes });
      for (const node of inputsFirst(lambda.out, ({ args }) => args)) {
        if (!isTrivial(node) && node.op !== "closure" && node.op !== "tuple") mark(node, history);
      }
    };
    const analysis = analyse(source, {
      ...options,
      expanded: (file) => (file === source ? expanded : undefined),
    });
    this.analysis = analysis;
    this.program = resolveAnalysis(
      analysis,
      options.hostNames,
      resolved,
      options.hostNames !== undefined,
    );
    this.root = analysis.files[0].scope as Scope;
    this.linker = new ObservingLinker(this.program, scope, { recorder: this.recorder, histories });
  }

  /** The limits to run it with, so that what is recorded stays small. */
  watching(limits: Limits): Limits {
    let slices = 0;
    const watch = (coming: number): void => {
      if (++slices > SMALL_SLICES) this.recorder.letGo();
      limits.watch?.(coming);
    };
    return { ...limits, watch };
  }

  /** Once the run is over. */
  findings(hasFailed: boolean): Findings {
    const { root, graphs, written, recorder, linker } = this;
    const choices = choicesIn(parseFile(this.source));
    return new Findings(root, graphs, written.values(), choices, linker, (history, scope) =>
      recorder.shownOf(history, hasFailed, scope === root),
    );
  }
}

// Explains a run whose input and output are those of the command line.
import { GingerError } from "../../gg/error.js";
import { type Job, runFilter, type Surroundings } from "../../vm/filter.js";
import type { Explainer } from "./explainer.js";
import type { Findings } from "./findings.js";

export interface ExplainedRun {
  readonly findings: Findings;
  readonly error: GingerError | undefined;
}

export function explainFilter(
  explainer: Explainer,
  job: Pick<Job, "operands" | "options" | "limits">,
  surroundings: Surroundings,
): ExplainedRun {
  const { program, linker } = explainer;
  const limits = explainer.watching(job.limits);
  try {
    runFilter(
      { ...job, program, linker, limits, where: undefined, takesAnyResult: false },
      surroundings,
    );
    return { findings: explainer.findings(false), error: undefined };
  } catch (error) {
    if (!(error instanceof GingerError)) throw error;
    return { findings: explainer.findings(true), error };
  }
}

// The form `!param`: what a program's uses of it declare.
import { type Diagnostic, quoted } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import type { Place } from "../../gg/source.js";
import { formatFloat, type ValueEdge } from "../../gg/value.js";
import { BOOL, FLOAT, INT, type Kinds, STRING } from "../contract/kinds.js";
import type { Scope } from "./scope.js";

export type ParameterKind = "int" | "float" | "string" | "bool";

export const PARAMETER_KINDS: Readonly<Record<ParameterKind, Kinds>> = {
  int: INT,
  float: FLOAT,
  string: STRING,
  bool: BOOL,
};

export interface ProgramParameter {
  readonly name: string;
  readonly kind: ParameterKind;
  /** The default, where an int is a `bigint`. One without a default must be given. */
  readonly fallback: bigint | number | string | boolean | undefined;
  readonly place: Place | undefined;
}

function literalOf(edge: ValueEdge): Pick<ProgramParameter, "kind" | "fallback"> | undefined {
  if (edge.from !== "value" || edge.carried) return undefined;
  const { kind, value } = edge.value;
  if (kind === "int" || kind === "float" || kind === "string") return { kind, fallback: value };
  const isBool = kind === "name" && (value === "!true" || value === "!false");
  return isBool ? { kind: "bool", fallback: value === "!true" } : undefined;
}

/** What an edge that carries `!param` declares, if it is well formed. */
export function parameterOf(edge: ValueEdge): ProgramParameter | undefined {
  const place = edge.carried?.place;
  const named = (name: unknown): name is string =>
    typeof name === "string" && /^[^=\0]+$/.test(name);
  if (edge.from === "value") {
    const { kind, value: name } = edge.value;
    return kind === "string" && named(name)
      ? { name, kind, fallback: undefined, place }
      : undefined;
  }
  if (edge.ins.length !== 2) return undefined;
  const [first, second] = edge.ins.map(literalOf);
  const name = first?.fallback;
  return named(name) && second ? { name, ...second, place } : undefined;
}

/** Every use in the file, in the order of its text. */
export function parametersIn(scope: Scope): ProgramParameter[] {
  const startOf = ({ place }: ProgramParameter): number => place?.span.start ?? 0;
  return scope.parameterUses
    .map((edge) => parameterOf(edge) as ProgramParameter)
    .sort((left, right) => startOf(left) - startOf(right));
}

/** The default as `--param` would take it. */
export function defaultText({ fallback }: ProgramParameter): string | undefined {
  return typeof fallback === "number" ? formatFloat(fallback) : fallback?.toString();
}

/** The uses that differ from the first of their name, which `first` is told of. */
export function disagreements(
  uses: readonly ProgramParameter[],
  first: Map<string, ProgramParameter>,
): Diagnostic[] {
  return uses.flatMap((use): Diagnostic[] => {
    const earlier = first.get(use.name) ?? use;
    first.set(use.name, earlier);
    if (Object.is(earlier.fallback, use.fallback)) return [];
    const { source, span } = earlier.place as Place;
    const where = `line ${source.position(span.start).line} of ${source.name}`;
    const message = `the parameter ${quoted(use.name)} differs in its default from its use on ${where}`;
    return [{ code: "form", message, hint: "bind it to a name, and use that", place: use.place }];
  });
}

/** Throws a `form` error unless two programs can be given the same parameters. */
export function checkAgreement(
  left: readonly ProgramParameter[],
  right: readonly ProgramParameter[],
): void {
  const errors = disagreements([...left, ...right], new Map());
  if (errors.length > 0) throw new GingerError(errors);
}

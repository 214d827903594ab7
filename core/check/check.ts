// The static errors of one file: names, forms and cycles, in every graph, reachable or not.
import { type Diagnostic, type ErrorCode, quoted } from "../../gg/diagnostic.js";
import { type Literal, spellingOf, type Value, type ValueEdge } from "../../gg/value.js";
import { insOf } from "../../graph/edge.js";
import { stronglyConnected, visitInputsFirst } from "../../graph/order.js";
import { FORMS, type FormName, isBuiltin, isForm } from "../builtins/builtins.js";
import { C_TYPES, externOf } from "../contract/externs.js";
import { familiarName } from "./familiar-names.js";
import { parameterOf } from "./parameters.js";
import {
  Binding,
  carriedName,
  graphLiteralOf,
  reservedNames,
  Scope,
  type SourceFile,
  unknownWordHint,
  type Vertex,
} from "./scope.js";
import { didYouMean } from "./suggest.js";

export interface Checking {
  readonly diagnostics: Diagnostic[];
  /** The file that the path of each well-formed `!import` names; `null` if it could not be used. */
  readonly imports: ReadonlyMap<string, SourceFile | null>;
  readonly hostNames: ReadonlySet<string>;
  /** Reserved names that only `std/` may use. */
  readonly isIntrinsic?: (name: string) => boolean;
}

/** The path of a well-formed `!import < "path"`. */
export function importPath(edge: ValueEdge): string | undefined {
  const isImport = carriedName(edge) === "!import" && edge.from === "value";
  return isImport && edge.value.kind === "string" ? edge.value.value : undefined;
}

/** What is wrong with the operands of a form, if anything. */
function formProblem(form: FormName, edge: ValueEdge): string | undefined {
  const count = edge.ins.length;
  switch (form) {
    case "!if":
      return count >= 3 && count % 2 === 1
        ? undefined
        : "needs a tuple, written in place, of conditions with their values and then one more value";
    case "!and":
    case "!or":
      return count >= 2 ? undefined : "needs a tuple of two or more operands, written in place";
    case "!quote":
      return edge.from === "value" && edge.value.kind === "name" ? undefined : "needs one name";
    case "!import":
      return importPath(edge) === undefined ? "needs a string literal" : undefined;
    case "!param":
      return parameterOf(edge)
        ? undefined
        : "needs a name in a string literal, without `=`, and perhaps a default: a literal number, string or bool";
    case "!extern":
      return externOf(edge)
        ? undefined
        : `needs two string literals: a C name, and a signature of the types ${Object.keys(C_TYPES).join(", ")}`;
    case "!match":
      // One that has the right shape has been expanded.
      return "needs a tuple, written in place, of a value and then one or more arms";
    case "!code":
    case "!macro":
    case "!recur":
      return undefined;
  }
}

function formHint({ value, shorthand }: Literal<"name">): string {
  const { usage } = FORMS[value as FormName];
  return `write \`${shorthand ? usage.replace(/!(\w+) < \(?([^)]*)\)?/, "$1($2)") : usage}\``;
}

/** How many names of a cycle its message lists. */
const LISTED = 20;

/** A call in a cycle is often a combinator's, which gives a function and so can wait in a graph. */
function cycleHint(bindings: readonly Binding[]): string {
  const rule = "only graph literals may form a cycle";
  const isOwnCall = ({ edge }: Binding): boolean =>
    edge.carried !== undefined && !edge.carried.shorthand && !carriedName(edge).startsWith("!");
  const made = bindings.find(isOwnCall);
  if (!made) return rule;
  const { name, edge } = made;
  const maker = edge.carried?.kind === "graph" ? "{ ... }" : edge.carried?.value;
  const wrapped = `${name.value} = { f = ${maker} < ...; !out = f < !in }`;
  return `${rule}; if a call makes a recursive function, put the call inside one: \`${wrapped}\``;
}

const NO_NEEDS: readonly Vertex[] = [];

function joined(left: readonly Vertex[], right: readonly Vertex[]): readonly Vertex[] {
  return left.length === 0 ? right : left.concat(right);
}

class GraphChecker {
  /** Whether some edge needs a binding of another graph. */
  private namesOuter: boolean = false;

  constructor(
    private readonly scope: Scope,
    private readonly checking: Checking,
  ) {}

  run(): void {
    const { scope } = this;
    const { entries } = scope.literal.value;
    for (const { value, edge } of entries) this.declare(value as Literal<"name">, edge);
    const isChecked = (edge: ValueEdge): boolean => scope.needs.has(edge);
    const check = (edge: ValueEdge): unknown => scope.needs.set(edge, this.checkEdge(edge));
    for (const { edge } of entries) {
      if (scope.parent) this.refuseInner(edge);
      visitInputsFirst(edge, insOf, isChecked, check);
    }
    for (const { name, edge, isHidden } of scope.bindings.values()) {
      const child = scope.children.get(graphLiteralOf(edge) as Value);
      if (child && name.value !== "!out" && !isHidden) child.name = name.value;
    }
    this.findGroups();
    for (const group of scope.groups()) this.checkGroup(group);
    this.findCaptures();
  }

  private report(code: ErrorCode, at: Value | undefined, message: string, hint?: string): void {
    this.checking.diagnostics.push({ code, message, hint, place: at?.place });
  }

  private declare(name: Literal<"name">, edge: ValueEdge): void {
    const { scope } = this;
    const earlier = scope.bindings.get(name.value);
    if (name.value.startsWith("!") && name.value !== "!out") {
      const message = `${quoted(name.value)} cannot be bound: names that start with \`!\` are reserved`;
      this.report("name", name, message, didYouMean(name.value, ["!out"]));
    } else if (earlier) {
      const message = `${quoted(name.value)} is already bound to something else, on line ${earlier.name.position?.line}`;
      this.report("name", name, message, "a name has one value in its graph; pick another name");
    } else {
      const binding = new Binding(name, edge, scope);
      if (carriedName(edge) === "!import") {
        binding.module = this.checking.imports.get(importPath(edge) as string) ?? null;
      }
      const needsName = binding.isMacro || carriedName(edge) === "!extern";
      if (needsName && (binding.isHidden || name.value === "!out")) this.refuseInner(edge);
      if (binding.module && name.value === "!out") this.refuseModule(name);
      scope.bindings.set(name.value, binding);
      scope.needs.set(binding, [edge]);
    }
  }

  private refuseInner(edge: ValueEdge): void {
    const form = carriedName(edge);
    if (form !== "!macro" && form !== "!extern" && importPath(edge) === undefined) return;
    const message = `\`${form}\` must be the whole of a binding in the file's own graph`;
    this.report("form", edge.carried, message, `write \`${FORMS[form as FormName].usage}\``);
  }

  private refuseModule(name: Value): void {
    const message = `${quoted(String(name.value))} is a module, which is not a value`;
    this.report("import", name, message, "pick one of its bindings: `module.name`");
  }

  private checkEdge(edge: ValueEdge): readonly Vertex[] {
    const form = carriedName(edge);
    for (const input of edge.ins) this.refuseInner(input);
    let needs = NO_NEEDS;
    if (form !== "" && isForm(form)) {
      const problem = formProblem(form, edge);
      const name = edge.carried as Literal<"name">;
      if (problem) this.report("form", name, `\`${spellingOf(name)}\` ${problem}`, formHint(name));
      if (form === "!param" && !problem) this.scope.parameterUses.push(edge);
      if (form === "!recur") this.scope.readsInput.push(edge);
    } else if (edge.carried) {
      needs = this.checkValue(edge.carried, edge);
    }
    if (edge.from === "tuple") return joined(needs, edge.ins);
    const { value } = edge;
    if (form !== "!quote" || value.kind !== "name")
      return joined(needs, this.checkValue(value, edge));
    if (value.value.startsWith("!")) {
      this.report("name", value, `${quoted(value.value)} is reserved, so it cannot be quoted`);
    }
    return needs;
  }

  /** The bindings that `value`, which stands in `edge`, needs. */
  private checkValue(value: Value, edge: ValueEdge): readonly Vertex[] {
    const { scope } = this;
    let target: Binding | undefined;
    if (value.kind === "graph") {
      const child = checkGraph(value, scope, this.checking);
      scope.children.set(value, child);
      for (const captured of child.captures) this.namesOuter ||= captured.scope !== scope;
      return [...child.captures];
    } else if (value.kind === "member") {
      target = this.findExport(value);
    } else if (value.kind === "name" && value.value.startsWith("!")) {
      this.checkReserved(value, edge);
    } else if (value.kind === "name") {
      target = scope.lookup(value.value);
      if (target?.module) this.refuseModule(value);
    }
    if (target?.isMacro) {
      const message = `${quoted(target.name.value)} is a macro, which is not a value`;
      this.report("form", value, message, `call it: \`${target.name.value} < …\``);
    }
    if (target) scope.targets.set(value, target);
    if (target && target.scope !== scope) this.namesOuter = true;
    return target ? [target] : NO_NEEDS;
  }

  private checkReserved(at: Literal<"name">, edge: ValueEdge): void {
    const name = at.value;
    if (name === "!in") {
      this.scope.readsInput.push(edge);
    } else if (name === "!out" && !at.shorthand) {
      this.report("name", at, "`!out` cannot be read", "give the value a name, and use that");
    } else if (isForm(name)) {
      const message = `\`${spellingOf(at)}\` is a form, which cannot be used as a value`;
      this.report("form", at, message, formHint(at));
    } else if (isBuiltin(name) || this.checking.isIntrinsic?.(name)) {
      return;
    } else if (at.shorthand === "word") {
      const word = spellingOf(at);
      this.report(
        "name",
        at,
        `${quoted(word)} is not bound`,
        unknownWordHint(word, this.scope, this.checking.hostNames),
      );
    } else {
      const meant = this.scope.lookup(name.slice(1)) ? name.slice(1) : familiarName(name);
      const hint = meant ? `did you mean ${quoted(meant)}?` : didYouMean(name, reservedNames());
      this.report("name", at, `there is no builtin ${quoted(name)}`, hint);
    }
  }

  private findExport(at: Literal<"member">): Binding | undefined {
    const path = at.value.split(".");
    if (at.shorthand === "macro") return this.findForMacro(path, at);
    const [moduleName, name] = path;
    const refuse = (message: string, hint?: string): undefined => {
      this.report("import", at, message, hint);
    };
    const module = this.scope.lookup(moduleName)?.module;
    // A module that could not be used has been reported already.
    if (!module?.scope) return undefined;
    const target = module.scope.bindings.get(name);
    const hidden = `${module.source.name} does not export ${quoted(name)}`;
    if (name === "!out") {
      this.report("name", at, "`!out` cannot be read");
      return undefined;
    }
    if (!target) return refuse(hidden, didYouMean(name, module.scope.visibleNames()));
    if (name.startsWith("_")) return refuse(hidden, "a name that starts with `_` is private");
    if (target.module !== undefined) return refuse(hidden, "it is a module: import its file here");
    if (module.scope.dependsOnInput.has(target)) {
      return refuse(hidden, "it depends on that file's own `!in` or `!recur`");
    }
    return target;
  }

  /** A macro's own name starts from the file's graph, and may be private or pass through imports. */
  private findForMacro(path: readonly string[], at: Value): Binding | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope.parent) scope = scope.parent;
    for (const name of path.slice(0, -1)) scope = scope?.bindings.get(name)?.module?.scope;
    const name = path[path.length - 1];
    const target = scope?.bindings.get(name);
    if (target && target.module === undefined && !scope?.dependsOnInput.has(target)) return target;
    const why = target ? "is a module or needs its file's `!in`" : "is not bound";
    this.report("import", at, `the macro's ${quoted(name)} ${why}`);
    return undefined;
  }

  private findGroups(): void {
    const { scope } = this;
    const isOwn = (need: Vertex): boolean => !(need instanceof Binding) || need.scope === scope;
    const out = scope.bindings.get("!out");
    const groups = stronglyConnected<Vertex>(
      out ? [out, ...scope.bindings.values()] : scope.bindings.values(),
      (vertex) => {
        const needs = scope.needs.get(vertex) ?? NO_NEEDS;
        return this.namesOuter ? needs.filter(isOwn) : needs;
      },
    );
    // Nothing needs `!out`, so its group is the last of those that it reaches.
    scope.unreachable = groups.splice(groups.findIndex(([first]) => first === out) + 1);
    scope.reachable = groups;
  }

  private checkGroup(group: Vertex[]): void {
    if (group.length === 1) return;
    const bindings = group.filter((vertex) => vertex instanceof Binding);
    if (bindings.every(({ edge }) => graphLiteralOf(edge))) return;
    this.refuseCycle(bindings.filter(({ isHidden }) => !isHidden));
  }

  private refuseCycle(bindings: Binding[]): void {
    const startOf = ({ name }: Binding): number => name.place?.span.start ?? 0;
    bindings.sort((left, right) => startOf(left) - startOf(right));
    const names = bindings.slice(0, LISTED).map(({ name }) => quoted(name.value));
    if (bindings.length > LISTED) names.push(`${bindings.length - LISTED} more`);
    const message =
      names.length === 1
        ? `${names[0]} depends on itself`
        : `these bindings depend on each other: ${names.join(", ")}`;
    this.report("cycle", bindings[0].name, message, cycleHint(bindings));
  }

  private findCaptures(): void {
    const { scope } = this;
    if (!this.namesOuter) return;
    for (const group of scope.reachable) {
      for (const vertex of group) {
        for (const need of scope.needs.get(vertex) ?? NO_NEEDS) {
          if (need instanceof Binding && need.scope !== scope) scope.captures.add(need);
        }
      }
    }
  }
}

export function checkGraph(
  literal: Literal<"graph">,
  parent: Scope | undefined,
  checking: Checking,
): Scope {
  const scope = new Scope(literal, parent);
  new GraphChecker(scope, checking).run();
  return scope;
}

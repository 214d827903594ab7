// Lowers a typed program to LLVM IR, with the tables that the runtime reads.

import { defaultText } from "../../core/check/parameters.js";
import { ROW_KINDS } from "../../core/contract/profile.js";
import { runArguments } from "../../core/contract/run-options.js";
import { type Origin, stepText } from "../../core/contract/wording.js";
import { encodeFields, fieldsRead } from "../../core/fields/fields.js";
import type { Program } from "../../core/resolve/program.js";
import { renderExcerpt, renderLocation } from "../../gg/diagnostic.js";
import { type BuildOptions, isLinked, sanitizerOf } from "../options.js";
import { SETTINGS, type Settings } from "../runtime-header.js";
import type { Target } from "../targets.js";
import type { TypedFunction, TypedProgram } from "../typed/form.js";
import {
  canBeSeen,
  eachBlock,
  functionGroups,
  functionsOf,
  referencesOf,
  tailGroups,
} from "../typed/walk.js";
import { annotate, RESULTS, symbolFor } from "./annotate.js";
import { Depth, DepthPlan } from "./depth.js";
import { worthOptimising } from "./effort.js";
import { Flow } from "./flow.js";
import { type Declared, FunctionLowering, type ModuleParts } from "./functions.js";
import type { Ir } from "./ir.js";
import { checkedFunctions, positionIndependent } from "./library.js";
import { Operations, scalarOf } from "./operations.js";
import { Profile, withProfileWord } from "./profile.js";
import { recursionTable, sectionsOf } from "./recursions.js";
import { signatureOf } from "./signatures.js";
import { Statics } from "./statics.js";
import { wordingTable } from "./wordings.js";
import { newModule } from "./writers.js";

export interface LlvmModule {
  readonly text: string;
  /** If not, it goes straight to the quickest code generator. */
  readonly optimised: boolean;
  /** Whether some of its functions call others in tail position, with no stack. */
  readonly hasJumps: boolean;
}

/** Finding a hint takes a search, so only this many names get one. */
const MOST_HINTS = 200;

/** The runtime's tables are texts with a zero after each. */
function table(entries: readonly string[]): string {
  return entries
    .map((entry) => entry.replaceAll("\0", " ").replace(/\p{Cs}/gu, "\ufffd"))
    .join("\0");
}

/** Whether computing some lazy cell can show a trace. */
function defersTraces(typed: TypedProgram): boolean {
  const deferred = new Set<TypedFunction>();
  const tracing = new Set<TypedFunction>();
  for (const each of functionsOf(typed)) {
    eachBlock(each.body, ({ statements }) => {
      for (const instruction of statements) {
        if (canBeSeen(instruction)) tracing.add(each);
        for (const arg of instruction.args) if (arg.kind === "thunk") deferred.add(arg.target);
      }
    });
  }
  for (const each of deferred) for (const callee of referencesOf(each)) deferred.add(callee);
  return [...tracing].some((each) => deferred.has(each));
}

function describeProgram(
  ir: Ir,
  { main, sites, hintFor, parameters, prepare, called }: Program,
  typed: TypedProgram,
  staticWords: number,
  settings: BuildOptions,
): void {
  const { names, recursions } = typed;
  const hinted = names.flatMap((name, at) => [name, (at < MOST_HINTS && hintFor(name)) || ""]);
  ir.text("gg_names", table(hinted), true);
  const braces = recursions.flatMap(({ place }): Origin[] => (place ? [{ place, style: "" }] : []));
  const entries = [...sites, ...braces].flatMap((origin) => [
    renderLocation(origin.place),
    renderExcerpt(origin.place),
    origin.style,
    stepText(origin),
  ]);
  ir.text("gg_sites", table(entries), true);
  ir.text("gg_wordings", table(wordingTable(sites, functionsOf(typed))), true);
  ir.text("gg_fields", encodeFields(fieldsRead(main)), true);
  ir.text("gg_defaults", table([...runArguments(settings), ""]), true);
  const described = parameters.flatMap((each) => {
    const text = defaultText(each);
    return [each.name, each.kind, text === undefined ? "" : `=${text}`];
  });
  ir.text("gg_parameters", table(described), true);
  const values: Settings = {
    nameCount: names.length,
    recursionCount: recursions.length,
    staticWords,
    parameterCount: parameters.length,
    hasModules: Number(prepare !== undefined),
    defersTraces: Number(prepare !== undefined && defersTraces(typed)),
    callsC: Number(called.size > 0),
    alwaysSplits: Number(settings.alwaysSplit === true),
    checkLeaks: Number(settings.checkLeaks === true || settings.sanitize === true),
  };
  const words = SETTINGS.map((name) => values[name]);
  ir.fill(
    ir.words("gg_settings", words.length, true),
    words.map((word) => ir.word(word)),
  );
}

/** Defines the tables of runtime/driver/profile.c. Each row ends in its three counts. */
function describeProfile(ir: Ir, { rows: { all, outside } }: Profile): void {
  const rows = all.flatMap(({ kind, parent }) => [
    ROW_KINDS.indexOf(kind),
    parent?.index ?? -1,
    0,
    0,
    0,
  ]);
  const words = [all.length, outside.index, ...rows].map((word) => ir.word(word));
  ir.fill(ir.words("gg_profile", words.length, true), words);
  ir.text("gg_profile_labels", table(all.map(({ label }) => label)), true);
}

/** An executable gets one module for each effort that some function is worth; other forms, one. */
export function lowerToLlvm(
  typed: TypedProgram,
  program: Program,
  options: BuildOptions,
  target: Target,
): LlvmModule[] {
  const functions = functionsOf(typed);
  const groups = tailGroups(functions);
  const statics = new Statics(functions, options.emit === "library");
  const sections = sectionsOf(target.hidesStack ? [] : functions);
  const depthPlan = target.hidesStack ? new DepthPlan(functionGroups(typed)) : undefined;
  const spillSize = functions.reduce((most, { results }) => Math.max(most, results.length), 0);
  const optimised = options.optimise === 0 ? new Set<TypedFunction>() : worthOptimising(typed);
  const plain = functions.filter((each) => !optimised.has(each));
  const units = isLinked(options) ? [[...optimised], plain] : [functions];

  const isLibrary = options.emit === "library";
  const checksStack = isLibrary ? checkedFunctions(typed) : new Set<TypedFunction>();
  const profile = options.profile ? new Profile(program.sites, functions, typed.entry) : undefined;

  const lower = (members: readonly TypedFunction[]): LlvmModule => {
    const ir = newModule(target, options);
    const own = new Set(members);
    const exported = new Set(
      functions.flatMap((each) => (own.has(each) ? [] : referencesOf(each))),
    ).add(typed.entry);
    const declarations = new Map<TypedFunction, Declared>();
    const declare = (each: TypedFunction): Declared => {
      const group = groups.get(each) as TypedFunction[];
      const spills =
        (group.length > 1 || target.hidesStack) && each.results.length > target.resultRegisters;
      const name = each === typed.entry ? "gg_main" : symbolFor(each.name, group.length > 1);
      const signature = signatureOf(each, target.conventions.jumping ? [] : group);
      const results = spills ? [] : each.results.map(scalarOf);
      // Of an internal function, LLVM 14 may drop an unused result on just one side of a
      // `musttail`, and then aborts (llvm#126817).
      const isExternal = group.length > 1 || exported.has(each) || !own.has(each);
      const declared = {
        callee: ir.declare(name, signature.types, results, isExternal),
        signature,
        group,
        spills,
      };
      declarations.set(each, declared);
      return declared;
    };

    const isMain = own.has(typed.entry);
    const flow = new Flow(ir);
    const spillArea = ir.words(RESULTS, spillSize, true);
    const operations = new Operations(flow, !options.sanitize, options.verify === true);
    const parts: ModuleParts = {
      flow,
      operations,
      depth: depthPlan && new Depth(depthPlan, flow, operations),
      profile,
      checksStack,
      spillArea: ir.address(spillArea),
      addressOf: statics.declareIn(ir),
      declared: (callee) => declarations.get(callee) ?? declare(callee),
    };
    for (const each of members) new FunctionLowering(parts, each, !optimised.has(each)).run();
    parts.operations.finish();
    if (isMain) {
      ir.fill(spillArea, new Array(spillSize).fill(ir.word(0)));
      describeProgram(ir, program, typed, statics.size, options);
      if (profile) describeProfile(ir, profile);
    }
    const untouched = new Set(plain.map((each) => (each === typed.entry ? "gg_main" : each.name)));
    const written = profile ? withProfileWord(ir.finish()) : ir.finish();
    const text = annotate(written, untouched, sections, sanitizerOf(options), target);
    return {
      text: isMain
        ? statics.defineIn(text) + recursionTable(depthPlan ? [] : typed.recursions)
        : text,
      optimised: members.some((each) => optimised.has(each)),
      hasJumps: members.some((each) => (groups.get(each) as TypedFunction[]).length > 1),
    };
  };
  const modules = units.filter((members) => members.length > 0).map(lower);
  return isLibrary
    ? modules.map((each) => ({ ...each, text: positionIndependent(each.text) }))
    : modules;
}

// Lowers a typed program to LLVM IR, with the tables that the runtime reads.
import { INPUT_MODES, type InputMode, OUTPUT_MODES, type OutputMode } from "../../core/modes.js";
import type { Program } from "../../core/program.js";
import { renderExcerpt, renderLocation } from "../../gg/diagnostic.js";
import type { TypedFunction, TypedProgram } from "../typed/form.js";
import { functionsOf, tailGroups } from "../typed/walk.js";
import { annotate, JUMPING_PREFIX } from "./annotate.js";
import { Ir, type Value } from "./binding.js";
import { Cells } from "./cells.js";
import { Flow } from "./flow.js";
import { type Declared, FunctionLowering, type ModuleParts, scalarOf } from "./functions.js";
import { Statics } from "./statics.js";
import { Words } from "./words.js";

export interface Settings {
  readonly input?: InputMode;
  readonly output?: OutputMode;
  readonly checkLeaks?: boolean;
  readonly sanitize?: boolean;
}

/** How many results every target can return in registers, whatever their types. */
const MOST_IN_REGISTERS = 2;

/** Finding a hint takes a search, so only this many names get one. */
const MOST_HINTS = 200;

/** The runtime's tables are texts with a zero after each. */
function table(entries: readonly string[]): string {
  return entries
    .map((entry) => entry.replaceAll("\0", " ").replace(/\p{Cs}/gu, "\ufffd"))
    .join("\0");
}

function describeProgram(
  ir: Ir,
  { sites, hintFor }: Program,
  names: readonly string[],
  settings: Settings,
): void {
  const hinted = names.flatMap((name, at) => [name, (at < MOST_HINTS && hintFor(name)) || ""]);
  ir.text("gg_names", table(hinted), true);
  ir.text(
    "gg_sites",
    table(sites.flatMap((place) => [renderLocation(place), renderExcerpt(place)])),
    true,
  );
  // The order is that of `Settings` in runtime/ginger.h.
  const words = [
    names.length,
    Object.keys(INPUT_MODES).indexOf(settings.input ?? ""),
    Object.keys(OUTPUT_MODES).indexOf(settings.output ?? "text"),
    Number(settings.checkLeaks === true || settings.sanitize === true),
  ];
  ir.fill(
    ir.words("gg_settings", words.length, true),
    words.map((word) => ir.word(word)),
  );
}

function declareAll(
  ir: Ir,
  functions: TypedFunction[],
  entry: TypedFunction,
): Map<TypedFunction, Declared> {
  const groups = tailGroups(functions);
  return new Map(
    functions.map((each) => {
      const group = groups.get(each) as TypedFunction[];
      const spills = group.length > 1 && each.results.length > MOST_IN_REGISTERS;
      const name =
        each === entry ? "gg_main" : (group.length > 1 ? JUMPING_PREFIX : "gg.fn.") + each.name;
      const parameters = each.parameters.map(({ representation }) => scalarOf(representation));
      const callee = ir.declare(
        name,
        parameters,
        spills ? [] : each.results.map(scalarOf),
        each === entry,
      );
      return [each, { callee, group, spills }];
    }),
  );
}

export function lowerToLlvm(typed: TypedProgram, program: Program, settings: Settings): string {
  const ir = new Ir();
  const functions = functionsOf(typed);
  const declared = declareAll(ir, functions, typed.entry);
  const flow = new Flow(ir);
  const words = new Words(flow);

  const spillSize = functions.reduce((most, { results }) => Math.max(most, results.length), 0);
  const spillArea = ir.words("results", spillSize, false);
  ir.fill(spillArea, new Array(spillSize).fill(ir.word(0)));

  const texts = new Map<string, Value>();
  const parts: ModuleParts = {
    flow,
    words,
    cells: new Cells(flow, words, !settings.sanitize),
    statics: new Statics(ir, functions),
    spillArea: ir.address(spillArea),
    declared: (target) => declared.get(target) as Declared,
    text(text: string): Value {
      if (!texts.has(text)) texts.set(text, ir.address(ir.text("fault", text, false)));
      return texts.get(text) as Value;
    },
  };
  for (const each of functions) new FunctionLowering(parts, each).run();
  describeProgram(ir, program, typed.names, settings);
  return annotate(ir.finish(), settings.sanitize === true);
}

// The `--output` modes of `ginger eval`.
import { FAULTS } from "../../core/faults.js";
import type { OutputMode } from "../../core/modes.js";
import { writeJson } from "../../vm/formats/json-write.js";
import { fail } from "../../vm/runtime/failure.js";
import { Cursor } from "../../vm/runtime/lists.js";
import { show, showPlain } from "../../vm/runtime/print.js";
import { ArrayVersion, Keyed, List, type RuntimeValue } from "../../vm/runtime/values.js";
import { print } from "./stdio.js";

const NOTATIONS: Partial<Record<OutputMode, (value: RuntimeValue) => string>> = {
  text: showPlain,
  gg: show,
  json: writeJson,
  lines: showPlain,
  jsonl: writeJson,
};

/** A function of its own, so that no variable of the caller's holds the head of a stream. */
function elementsOf(compute: () => RuntimeValue): Cursor {
  const seq = compute();
  return seq instanceof List || seq instanceof Keyed || seq instanceof ArrayVersion
    ? new Cursor(seq)
    : fail(FAULTS.outputNotSeq, seq);
}

/** Prints what `compute` gives. A line is printed whole or not at all. */
export function writeOutput(mode: OutputMode, compute: () => RuntimeValue): void {
  const notation = NOTATIONS[mode] ?? fail({ code: "input", text: `eval cannot write ${mode}` });
  if (mode !== "lines" && mode !== "jsonl") {
    print(`${notation(compute())}\n`);
    return;
  }
  const cursor = elementsOf(compute);
  for (let element = cursor.next(); element !== undefined; element = cursor.next()) {
    print(`${notation(element)}\n`);
  }
}

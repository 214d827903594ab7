// The verifier, after each pass, on every program in conformance/ and examples/.

import { join, relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/io/find-files.js";
import { OPTIONAL_PASSES, toTypedForm } from "../compiler/passes/pipeline.js";
import { resolveProgram } from "../core/front-end.js";
import type { Program } from "../core/resolve/program.js";
import { GingerError } from "../gg/error.js";
import { importsFrom, readSource } from "../system/source-files.js";
import { parseExpectations } from "../tools/expectations.js";
import { quietMacros } from "../vm/macros.js";
import { ROOT } from "./harness/harness.js";

// What is in a folder named lib is only imported.
const programs = findGingerFiles([join(ROOT, "conformance"), join(ROOT, "examples")])
  .map((path) => relative(ROOT, path))
  .filter((path) => !path.includes("/lib/"));

const WAYS = [{ splitting: "if long" }, { splitting: "always" }, { skipped: OPTIONAL_PASSES }];

it.each(programs)("%s", (path) => {
  const file = join(ROOT, path);
  const source = readSource(file);
  let program: Program;
  try {
    program = resolveProgram(source, { ...importsFrom(file), macros: quietMacros });
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    // Only a case of a static error has no typed form, and it says so itself.
    const expected = new Set(parseExpectations(source).map(({ error }) => error?.code));
    expect([...expected], String(thrown)).toEqual([thrown.code]);
    return;
  }
  for (const way of WAYS)
    expect(() => toTypedForm(program, { ...way, verify: true })).not.toThrow();
});

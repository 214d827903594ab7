// The verifier, after each pass, on every program in conformance/ and examples/.

import { join, relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/io/find-files.js";
import { PASS_NAMES, toTypedForm } from "../compiler/passes/pipeline.js";
import { verifyAfter } from "../compiler/verify/verify.js";
import { resolveProgram } from "../core/front-end.js";
import { GingerError } from "../gg/error.js";
import { importsFrom, readSource } from "../system/source-files.js";
import { quietMacros } from "../vm/macros.js";
import { ROOT } from "./harness/harness.js";

/** Modules, and the cases of static errors, are no programs. */
const programs = findGingerFiles([join(ROOT, "conformance"), join(ROOT, "examples")]).flatMap(
  (path) => {
    try {
      return [
        [
          relative(ROOT, path),
          resolveProgram(readSource(path), { ...importsFrom(path), macros: quietMacros }),
        ],
      ];
    } catch (thrown) {
      if (thrown instanceof GingerError) return [];
      throw thrown;
    }
  },
);

it.each(programs)("%s", (_path, program) => {
  const verified = [];
  toTypedForm(
    program,
    true,
    undefined,
    (typed, pass) => {
      verifyAfter(typed, pass);
      verified.push(pass);
    },
    "if long",
  );
  expect(verified).toEqual(PASS_NAMES);
  toTypedForm(program, true, undefined, verifyAfter, "always");
  toTypedForm(program, false, undefined, verifyAfter);
});

// Runs the expectations of every program in conformance/ and examples/, on every backend.
import { join, relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/io/find-files.js";
import { renderLocation } from "../gg/diagnostic.js";
import { readSource } from "../system/source-files.js";
import { parseExpectations } from "../tools/expectations.js";
import { BACKENDS, COMMAND, NATIVE, problemsOf, ROOT, SANITIZED } from "./harness/harness.js";

// What is in a folder named lib is only imported, and released/ has a test of its own.
const programs = findGingerFiles([join(ROOT, "conformance"), join(ROOT, "examples")])
  .map((path) => relative(ROOT, path))
  .filter((path) => !path.includes("/lib/") && !path.startsWith("conformance/released/"));

function backendsFor(path) {
  // AddressSanitizer takes minutes over a stack that is filled to its end.
  if (path === "conformance/cases/limits/endless.gg") return [COMMAND, NATIVE];
  return path.startsWith("conformance/cases/limits/") ? [COMMAND, NATIVE, SANITIZED] : BACKENDS;
}

it.concurrent.each(programs)("%s", async (path) => {
  const expectations = parseExpectations(readSource(join(ROOT, path)));
  expect(expectations, "expectations").not.toEqual([]);
  const cases = expectations.map((each) => ({ ...each, title: renderLocation(each.place) }));
  expect(await problemsOf(join(ROOT, path), cases, backendsFor(path))).toEqual([]);
});

// The project's own Ginger files, held to its own tools.

import { join, relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/io/find-files.js";
import { ROOT } from "../conformance/harness/harness.js";
import { analyse } from "../core/modules/modules.js";
import { isIntrinsic } from "../core/resolve/intrinsics.js";
import { renderDiagnostic } from "../gg/diagnostic.js";
import { importsFrom, readSource } from "../system/source-files.js";
import { quietMacros } from "../vm/macros.js";
import { parseExpectations } from "./expectations.js";
import { format } from "./format/format.js";
import { lint } from "./lint/lint.js";

// The copies in released/ are frozen.
const sourcesIn = (...folders) =>
  findGingerFiles(folders.map((folder) => join(ROOT, folder)))
    .filter((path) => !path.includes("/conformance/released/"))
    .map(readSource);
const findingsOf = (source) =>
  lint(analyse(source, { ...importsFrom(source.name), isIntrinsic, macros: quietMacros }));
const reports = (findings) => findings.map((finding) => renderDiagnostic(finding));

it("all but the cases about spelling are as `ginger fmt` leaves them", () => {
  const untidy = sourcesIn("std", "examples", "bench", "conformance")
    .filter(({ name }) => !/\/cases\/(syntax|text)\//.test(name))
    .filter((each) => format(each) !== each.text);
  expect(untidy.map(({ name }) => relative(ROOT, name))).toEqual([]);
});

it("`ginger check` finds nothing in std/, examples/ and bench/", () => {
  // The library's index is only a list of its files.
  const sources = sourcesIn("std", "examples", "bench").filter(
    ({ name }) => name !== join(ROOT, "std/index.gg"),
  );
  expect(reports(sources.flatMap(findingsOf))).toEqual([]);
});

it("nor any failure in the conformance programs that never fail", () => {
  const succeeding = sourcesIn("conformance").filter((source) => {
    const expectations = parseExpectations(source);
    return expectations.length > 0 && expectations.every(({ error }) => !error);
  });
  // These programs use bare names and unneeded bindings on purpose.
  const failures = succeeding
    .flatMap(findingsOf)
    .filter(({ code }) => !/^un(bound|used)$/.test(code));
  expect(succeeding.length).toBeGreaterThan(0);
  expect(reports(failures)).toEqual([]);
});

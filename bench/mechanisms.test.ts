import { expect, it } from "vitest";
import { editedFiles, MECHANISMS } from "./mechanisms.js";
import { PROGRAMS } from "./suites/tiers.js";

it.each(MECHANISMS)("the suite `tiers` can still turn off $name", ({ off, programs = [] }) => {
  expect(() => editedFiles(off)).not.toThrow();
  expect(Object.keys(PROGRAMS)).toEqual(expect.arrayContaining(programs));
});

it("an edit whose text has gone is refused", () => {
  expect(() => editedFiles([["vm/run.ts", "no such text", ""]])).toThrow(/vm\/run.ts must hold/);
});

// The quick runs. `npm run fuzz` makes the long ones.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { findClang } from "../../compiler/toolchain/clang.js";
import { eachBlock, eachInstruction, functionsOf } from "../../compiler/typed/walk.js";
import { TUPLE } from "../../core/contract/kinds.js";
import { withFiles } from "../harness/harness.js";
import { search } from "./differ.js";

function offByOne(typed) {
  for (const { body } of functionsOf(typed)) {
    eachInstruction(body, (instruction) => {
      if (instruction.op === "pure" && instruction.name === "le") instruction.name = "lt";
    });
  }
}

function declareTuplesOfTuples(typed) {
  for (const { body } of functionsOf(typed)) {
    eachInstruction(body, (instruction) => {
      if (instruction.name === "to_tuple") instruction.gives = { kinds: TUPLE, deep: TUPLE };
    });
  }
}

function forgetToFreeSpares(typed) {
  for (const { body } of functionsOf(typed)) {
    eachBlock(body, (block) => {
      block.statements = block.statements.filter(({ op }) => op !== "discard");
    });
  }
}

describe("random programs", () => {
  it("mean the same on both backends", async () => {
    const { failure, endings } = await search({ seed: 2, count: 150, secondsToShrink: 20 });
    expect(failure).toBeUndefined();
    expect(endings.result).toBeGreaterThan(200);
    expect(Object.keys(endings).length).toBeGreaterThan(2);
  });

  it("mean the same when they are split at every chance", async () => {
    const { failure, endings } = await search({
      seed: 2,
      count: 40,
      split: true,
      secondsToShrink: 0,
    });
    expect(failure).toBeUndefined();
    expect(endings.result).toBeGreaterThan(40);
  });

  it("find a wrong comparison that was planted in the compiler", async () => {
    const { failure } = await search({ seed: 1, count: 300, plant: offByOne, secondsToShrink: 0 });
    expect(failure.problem).toMatch(/^at -O\d, for the argument \d+/);
  });

  it("find a leak that was planted in the compiler", async () => {
    const settings = { seed: 1, count: 600, plant: forgetToFreeSpares, secondsToShrink: 0 };
    expect((await search(settings)).failure.problem).toContain("cells are alive at exit");
  });

  it("find a wrong type that was planted on a function of the runtime", async () => {
    const settings = { seed: 1, count: 600, plant: declareTuplesOfTuples, secondsToShrink: 0 };
    expect((await search(settings)).failure.problem).toContain("gg_to_tuple broke the type");
  });

  it("find what shrink-wrapping does to tail calls of different widths", async () => {
    const clang = `#!/bin/sh
      for each; do shift; [ "$each" = -enable-shrink-wrap=false ] && each=-enable-shrink-wrap=true; set -- "$@" "$each"; done
      exec '${findClang().path}' "$@"`;
    onTestFinished(() => vi.unstubAllEnvs());
    const { failure } = await withFiles({ clang }, (folder) => {
      chmodSync(join(folder, "clang"), 0o755);
      vi.stubEnv("GINGER_CLANG", join(folder, "clang"));
      return search({ seed: 1, count: 100, onlyMutual: true, secondsToShrink: 0 });
    });
    expect(failure.problem).toMatch(/^at -O2, for the argument \d+/);
  });
});

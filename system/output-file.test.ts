import { expect, it, vi } from "vitest";
import { isSameFile } from "./output-file.js";

vi.mock("node:fs", async (original) => ({
  ...(await original()),
  statSync(path, options) {
    const ino = 2n ** 60n + BigInt(path);
    return { isFile: () => true, dev: 1, ino: options?.bigint ? ino : Number(ino) };
  },
}));

it("tells apart files whose inode numbers round to one float", () => {
  expect([isSameFile("1", "2"), isSameFile("1", "1")]).toEqual([false, true]);
});

import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../../conformance/harness/harness.js";
import { shell, withRunning } from "../../conformance/harness/shell.js";

const [WAITING, AGAIN] = ["watch: waiting for a change\n", "watch: running again\n"];

/** Saves as most editors do: by writing another file, which then takes the name. */
function save({ folder }, path, text) {
  writeFiles(folder, { [`${path}~`]: text });
  renameSync(join(folder, `${path}~`), join(folder, path));
}

async function nextRun(watch) {
  await watch.until(AGAIN);
  return (await watch.until(WAITING)).replace(WAITING, "");
}

describe.concurrent("ginger eval --watch", () => {
  it("runs again when the program or an import changes, goes or comes", () => {
    const files = {
      "p.gg": '{ m = !import < "lib/m.gg"; !out = (m.x, !in) }',
      "lib/m.gg": "{ x = 1 }",
    };
    return withRunning("ginger eval --watch p.gg -5", files, async (watch) => {
      expect(await watch.until(WAITING)).toBe(`(1, -5)\n${WAITING}`);
      save(watch, "lib/m.gg", "{ x = 2 }");
      expect(await nextRun(watch)).toBe("(2, -5)\n");
      save(watch, "lib/m.gg", '{ n = !import < "n.gg"; x = n.x }');
      expect(await nextRun(watch)).toContain("error[import]");
      save(watch, "lib/n.gg", "{ x = 3 }");
      expect(await nextRun(watch)).toBe("(3, -5)\n");
      rmSync(join(watch.folder, "p.gg"));
      expect(await nextRun(watch)).toContain("cannot read p.gg");
      writeFiles(watch.folder, { "p.gg": "{ !out = 4 }" });
      expect(await nextRun(watch)).toBe("4\n");
    });
  });

  it("ends a run that hangs, and gives each run the same stdin", () => {
    const files = { "p.gg": "{ !out = { !out = !recur < 1 } < !trace < !in }", "in.json": "[1]" };
    return withRunning("ginger eval p.gg --watch --input json < in.json", files, async (watch) => {
      await watch.until("trace: [1]\n");
      save(watch, "p.gg", "{ !out = !cons < (0, !in) }");
      expect(await nextRun(watch)).toBe("[0, 1]\n");
    });
  });

  it("leaves no run behind at Ctrl-C", () =>
    withRunning(
      "ginger eval --watch -e '{ !out = !recur < !if < (!in, !trace < 0, 0) }' 1",
      {},
      async (watch) => {
        await watch.until("trace: 0");
        watch.child.kill("SIGINT");
        // A run that lived on would hold the pipe open.
        expect(await watch.ended).toBe("SIGINT");
      },
    ));

  it("refuses a program that is not there", async () => {
    expect(await shell("ginger eval --watch no.gg")).toMatchObject({
      status: 2,
      stderr: "error[input]: cannot read no.gg: there is no such file or folder\n",
    });
  });
});

import { describe, expect, it } from "vitest";
import { shell, withRunning } from "../conformance/harness/shell.js";

const FILES = {
  "a.ndjson": '{"z":1,"a":"x"}\n{"z":2,"a":"y"}\n',
  "b.CSV": "z;a\n1;x\n",
  "c.log": "{}\n",
  "d.json": '{\n"z": 1}\n',
};

describe.concurrent("ginger query", () => {
  it.each([
    [". b.CSV", '{"z":"1","a":"x"}\n'],
    [". c.log", '"{}"\n'],
    [".z d.json - a.ndjson < d.json", "1\n1\n1\n2\n"],
    ["--input json . d.json", '{"z":1}\n'],
    ["-r .a --where='.z > param(\"n\", 0)' --param n=1 a.ndjson", "y\n"],
    ["--all 'size(.)' --where '.z > 1' a.ndjson", "1\n"],
    ["--all --flatten 'map(r => r.a, .)' a.ndjson", '"x"\n"y"\n'],
    ["--all -r 'first(.).a' a.ndjson", "x\n"],
    ["--no-guard --output csv -- '[\"=\", -.z]' d.json", "=,-1\n"],
    ["--exit-status .z d.json", "1\n"],
    ["--exit-status null d.json || echo $?", "1\n"],
  ])("%s", async (args, stdout) => {
    expect(await shell(`ginger query ${args}`, FILES)).toEqual({ status: 0, stdout, stderr: "" });
  });

  it.each([
    [". --where .q a.ndjson", 1, /^<where>:1:.*in the record on line 1 of a.ndjson\n$/s],
    [". d.json nope --skip-errors", 2, /cannot read nope: there is no such file/],
    [". --all --each", 2, /do not go together/],
    [". --jobs many", 2, /'--jobs' needs a whole number/],
    ['\'param("a", 1)\' --where \'param("a", "")\'', 1, /differs in its default/],
  ])("refuses %s", async (args, status, message) => {
    const outcome = await shell(`ginger query ${args}`, FILES);
    expect(outcome).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  it("is pretty and in colour on a terminal", async () => {
    const { stdout } = await shell("script -qec 'ginger query . d.json' /dev/null", FILES);
    expect(stdout).toBe('{\r\n  \x1b[1;34m"z"\x1b[0m: \x1b[36m1\x1b[0m\r\n}\r\n');
  });

  it("shows progress, and then clears it, where only stderr is a terminal", () => {
    // Empty lines flow until this test has seen the progress, and answers with a line of its own.
    const files = {
      "run.sh": `stty -echo
        (yes '' & read -r last; kill $!; wait; echo "$last") | ginger query . /dev/stdin > out
        cat out`,
    };
    return withRunning("script -qec 'sh run.sh' /dev/null", files, async (running) => {
      const shown = await running.until("read\x1b[K");
      expect(shown.replace(/\d+\.\d/, "N")).toBe("\rN MB read\x1b[K");
      running.send("2\n");
      expect(await running.until("\n")).toContain("\r\x1b[K2\r\n");
    });
  });
});

// The cache of bytecode from which a plain `ginger eval` starts.
import { describe, expect, it } from "vitest";
import { ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const FILES = {
  "p.gg": "{ !out = !add < (!in, 1) }",
  "hot.gg": "{ !out = !size < !map < ({ !out = !neg < !in }, !range < (0, 50000)) }",
  // Says what V8 is handed, and whether it takes that.
  "spy.cjs": `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(text, options) {
        super(text, options);
        console.log(!options?.cachedData ? "cold" : this.cachedDataRejected ? "rejected" : "warm");
      }
    };`,
};

async function printed(script) {
  const setUp = `export XDG_CACHE_HOME="$PWD/cache" NODE_OPTIONS="-r $PWD/spy.cjs"
    run() { "\${@:-ginger}" eval p.gg 1; }`;
  const { stdout, stderr } = await shell(`${setUp}\n${script}`, FILES);
  return (stdout + stderr).trim().replaceAll("\n", " ");
}

describe.concurrent("the start-up cache", () => {
  it("is written by the first run, even one that tunes the engine", async () => {
    expect(await printed("ginger eval hot.gg; run")).toBe("cold 50000 warm 2");
  });

  it.each([
    ["cut short", "truncate -s -1000 $entry"],
    ["empty", ": > $entry"],
    [
      "damaged",
      "printf damage | dd of=$entry bs=1 seek=$(($(stat -c %s $entry) * 3 / 5)) conv=notrunc status=none",
    ],
    ["open to other users", "chmod 666 $entry"],
  ])("is replaced when it is %s", async (_, harm) => {
    const script = `run; entry=$(echo cache/ginger/start-*); ${harm}; run; run`;
    expect(await printed(script)).toBe("cold 2 cold 2 warm 2");
  });

  it("serves no other flags, executable or bundle", async () => {
    const script = `cp '${ROOT}'/dist/cmd/{ginger.cjs,quick-eval.bundle.js} .; cp "$(command -v node)" other
      run ./other ginger.cjs; run ./other --no-opt ginger.cjs; run ./other ginger.cjs
      touch other; run ./other ginger.cjs
      sed -i 's/A comment/B comment/' quick-eval.bundle.js; run ./other ginger.cjs`;
    expect(await printed(script)).toBe("cold 2 cold 2 warm 2 cold 2 cold 2");
  });

  it("is done without where it cannot be written", async () => {
    const script = "XDG_CACHE_HOME=/dev/null/x run; (ulimit -f 1; run); ls cache/ginger";
    expect(await printed(script)).toBe("cold 2 cold 2");
  });

  it("stays out of another user's home, and so does the compiled runtime", async () => {
    const script = `unset XDG_CACHE_HOME; mkdir mine theirs; HOME=$PWD/mine run; ls -A mine
      echo 'const uid = process.geteuid(); process.geteuid = () => uid + 1;' >sudo.cjs
      HOME=$PWD/theirs NODE_OPTIONS="-r $PWD/sudo.cjs" ginger build p.gg; ./p 2; ls -A theirs`;
    expect(await printed(script)).toBe("cold 2 .cache 3");
  });

  it("keeps only the newest entries", async () => {
    const script = `mkdir -p cache/ginger; touch -d yesterday cache/ginger/{start-{1..30},other}
      run; run; ls cache/ginger | wc -l`;
    expect(await printed(script)).toBe("cold 2 warm 2 17");
  });
});

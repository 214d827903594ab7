// What an executable does when its stack is full.
import { expect, it } from "vitest";
import { shell } from "../harness/shell.js";

const ENDLESS = `{
  finite = { !out = !if < (!lt < (!in, 2), 1, !sub < (finite < !sub < (!in, 1), finite < !sub < (!in, 2))) };
  plain = { !out = !sub < (finite < !mod < (!in, 3), plain < !add < (!in, 1)) };
  ping = { !out = !neg < pong < !in };
  pong = { !out = !abs < ping < !in };
  jumps = { !out = waits < !in };
  waits = { !out = !neg < jumps < !in };
  mapped = { !out = !first < !map < (mapped, [!in]) };
  (case, n) = !in;
  !out = !if < (!eq < (case, 0), plain < n, !eq < (case, 1), summed < n, !eq < (case, 2), pong < n, !eq < (case, 3), jumps < n, mapped < n);
  summed = { !out = !if < (!lt < (!in, 0), 0, !add < (1, summed < !in)) };
}`;

it.each([0, 2])("names the function that recurses for ever, at -O%i", async (level) => {
  const script = `ginger build p.gg -O ${level}; ulimit -v 400000
    for case in 0 1 2 3 4; do ./p $case 1 2>&1 | head -1; done`;
  const { stdout } = await shell(script, { "p.gg": ENDLESS });
  const error = (place) => `p.gg:${place}: error[limit]: calls are nested too deeply\n`;
  expect(stdout).toBe(["3:11", "11:12", "4:10", "7:11", "8:12"].map(error).join(""));
});

it("grows the stack for a million frames that each keep 150 numbers", async () => {
  const kept = Array.from(
    { length: 150 },
    (_, at) => `r${at} = !bitXor < (!mod < (!in, ${at + 2}), !add < (r${at + 1}, 1));`,
  );
  const source = `{ f = { ${kept.join(" ")} r150 = f < !sub < (!in, 1); !out = !if < (!in, r0, 0) }; !out = f < !in }`;
  let expected = 0;
  for (let n = 1; n <= 1_000_000; n++)
    for (let divisor = 151; divisor >= 2; divisor--) expected = (n % divisor) ^ (expected + 1);
  const { stdout, stderr } = await shell("ginger build p.gg -O 0; ./p 1000000", { "p.gg": source });
  expect(stdout + stderr).toBe(`${expected}\n`);
});

it("has its large stack and its guard with signals blocked, and with no thread", async () => {
  const files = {
    "p.gg": "{ depth = n => $(n == 0 ? 0 : max(n, depth(n - 1))); !out = depth < !in }",
    "none.c": "#include <errno.h>\nint pthread_create() { return EAGAIN; }",
  };
  const script = `ginger build p.gg --always-split; cc -shared -fPIC none.c -o none.so; seq 5000 >in
    for how in --block-signal --ignore-signal LD_PRELOAD=./none.so; do
      env $how ./p --each --input jsonl --jobs 3 in | cmp - in; env $how ./p 2000000
      (ulimit -v 400000; env $how ./p -1 2>&1 | head -1)
    done`;
  const { stdout, stderr } = await shell(script, files);
  expect(stdout + stderr).toBe(
    "2000000\np.gg:1:11: error[limit]: calls are nested too deeply\n".repeat(3),
  );
});

// Where the commands write: descriptors, links, files of other owners, and places without room.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { describe, expect, it } from "vitest";
import { GINGER } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const TIDY = "{\n    !out = 1;\n}\n";
const FILES = { "p.gg": "{!out=1}", "wide.gg": `{${" ".repeat(99)}!out=1}`, log: "before\n" };

async function printed(script, files = {}) {
  const { stdout, stderr } = await shell(script, { ...FILES, ...files });
  return stdout + stderr;
}

describe.concurrent("an output that names a descriptor", () => {
  const DOT = "graph p.gg --format dot";

  it.each([
    [DOT, "/dev/stdout >> log"],
    [DOT, "/dev/stderr 2>> log"],
    [DOT, "/dev/fd/7 7>> log"],
    [DOT, "/proc/self/fd/1 >> log"],
    [DOT, "link >> log"],
    [DOT, "/dev/stdout | cat >> log"],
    [DOT, ">(cat >> log); wait $!"],
    ["build p.gg --emit typed", "/dev/stdout >> log"],
  ])("is added to: %s -o %s", async (command, out) => {
    const script = `ln -s /dev/stdout link; ginger ${command} -o ${out}
      (echo before; ginger ${command} -o -) | cmp - log && echo same`;
    expect(await printed(script)).toBe("same\n");
  });

  it("is written where it stands", async () => {
    const script = `(echo a; ginger ${DOT} -o /dev/stdout; echo z) > log; cat log`;
    expect(await printed(script)).toMatch(/^a\ndigraph.*}\nz\n$/s);
  });

  it.each([3, 5, 99])("is refused if it was not given: %i", async (number) => {
    expect(await printed(`ginger ${DOT} -o /dev/fd/${number} ${number}>&-`)).toMatch(
      /^error\[input\]: cannot write \/dev\/fd\/\d+: it is not open/,
    );
  });
});

describe.concurrent("an output file", () => {
  it("is made where dangling links lead", async () => {
    const script = `mkdir -p a/b; ln -s a/b folder; ln -s ../made a/b/second; ln -s folder/second first
      ginger graph p.gg --format dot -o first; readlink first; head -c 7 a/made`;
    expect(await printed(script)).toBe("folder/second\ndigraph");
  });

  it.each([
    ["out", "circle"],
    ["missing/file", "its folder does not exist"],
  ])("is refused behind a link to %s", async (target, reason) => {
    const script = `ln -s ${target} out; ginger graph p.gg -o out; echo $?; readlink out`;
    expect(await printed(script)).toMatch(new RegExp(`^2\n${target}\nerror.*${reason}`));
  });

  it.each(["p.gg", "wide.gg"])("keeps its hard links: %s", async (file) => {
    const script = `ln ${file} twin; ginger fmt ${file}; stat -c %h twin; cat twin`;
    expect(await printed(script)).toBe(`${file}\n2\n${TIDY}`);
  });

  // Only root can give a file away.
  it.runIf(process.getuid() === 0)("keeps its owner", async () => {
    const script = "chown 123:456 p.gg; chmod 640 p.gg; ginger fmt p.gg; stat -c '%u:%g %a' p.gg";
    expect(await printed(script)).toBe("p.gg\n123:456 640\n");
  });
});

it.concurrent.each([
  ["eval big.gg > out", 1],
  ["graph big.gg --format json -o out", 1],
  ["fmt big.gg", 1],
  ["build big.gg", 1],
  ["build p.gg", 20],
])("a limit on the size of files is error[limit]: %s", async (command, blocks) => {
  const big = `{!out=[${"1234567,".repeat(300)}]}`;
  const script = `ln big.gg twin; (ulimit -f ${blocks}; ginger ${command}); echo $?; cat twin`;
  const { stdout, stderr } = await shell(script, { ...FILES, "big.gg": big });
  expect(stdout).toBe(`1\n${big}`);
  expect(stderr).toMatch(/^error\[limit\]: .*limit on its size/);
});

it("a socket that its reader resets ends a command quietly", async () => {
  const server = createServer((reader) => reader.once("data", () => reader.resetAndDestroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const socket = connect((server.address() as AddressInfo).port, "127.0.0.1");
  await once(socket, "connect");
  const args = [GINGER, "eval", "-e", "{ !out = !range < (0, 1000000000) }", "--output", "lines"];
  const child = spawn(process.execPath, args, { stdio: ["ignore", socket, "pipe"] });
  socket.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  server.close();
  expect([status, stderr.join("")]).toEqual([0, ""]);
});

it("a Windows console gets its text through Node's stream, and a pipe gets bytes", async () => {
  const files = {
    "windows.cjs": `Object.defineProperty(process, "platform", { value: "win32" });
      const { prototype } = require("node:tty").WriteStream, { write } = prototype;
      prototype.write = function (text) { return write.call(this, "stream: " + text); };`,
    "p.gg": '{ !out = "é" }',
  };
  const run = "node -r ./windows.cjs .bin/ginger eval p.gg";
  expect(await printed(`script -qec '${run}' /dev/null; ${run}`, files)).toBe("stream: é\r\né\n");
});

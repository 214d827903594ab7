// Files as people save them: each must give what the clean file gives, in every command.
import { describe, expect, it } from "vitest";
import { withEditor } from "../harness/editor.js";
import { shell } from "../harness/shell.js";

const MODULE = '* Café prices.\n{\n    sign = "€";\n}\n';
const STDIN = '{"größe": 1}\n["😀"]\n';
const programFor = (module) => `* expect: 5 => ("€", 5)
{
    m = !import < ${JSON.stringify(module)};

    !out = (m.sign, !in);
}
`;
const PROGRAM = programFor("m.gg");

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const windows1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");

const ENCODINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE and CRLF": (text) => utf16(text.replaceAll("\n", "\r\n")),
  "UTF-16BE and no final newline": (text) => utf16(text.trimEnd()).swap16(),
};
const respaced = (text) =>
  text
    .replaceAll("    ", "\t")
    .replace(/ (?== )/g, "\u00a0")
    .replaceAll("\n", " \r");

/** Runs each command that reads source on the file that `$P` names. */
const EVERY_COMMAND = `set -e
  ginger eval -- "$P" 5
  ginger build -O 0 -o built -- "$P"; ./built 5
  ginger check --deny-warnings -- "$P"
  ginger test -- "$P" | tail -1
  ginger graph -- "$P" | grep -cF .sign
  echo m.sign | ginger repl -- "$P"
  ginger fmt -- "$P" > /dev/null; cat -- "$P"`;

const resultsFor = (program) => ({
  status: 0,
  stdout: `("€", 5)\n("€", 5)\n1 passed\n1\n"€"\n${program}`,
  stderr: "",
});

describe.concurrent("a program and its module", () => {
  it.each(Object.entries({ ...ENCODINGS, "tabs, no-break spaces and lone CRs": respaced }))(
    "with %s",
    async (_, save) => {
      const files = { "p.gg": save(PROGRAM), "m.gg": save(MODULE) };
      expect(await shell(`P=p.gg; ${EVERY_COMMAND}`, files)).toEqual(resultsFor(PROGRAM));
    },
  );

  it("under names with a leading dash, spaces, accents and quotes", async () => {
    const [folder, module] = [`-é 名 (1) "a" 'b' $c %s\\`, `-"m" é.GG`];
    const program = programFor(module);
    const files = { [`${folder}/p q.GG`]: program, [`${folder}/${module}`]: MODULE };
    const script = `read -r P; LC_ALL=C; ${EVERY_COMMAND}`;
    expect(await shell(script, files, `${folder}/p q.GG\n`)).toEqual(resultsFor(program));
  });

  it("in the language server", () =>
    withEditor({ "é %20/m.gg": utf16(MODULE) }, async (editor) => {
      editor.open("é %20/p.gg", `\ufeff${PROGRAM.replaceAll("\n", "\r\n")}`);
      expect(await editor.diagnosticsOf("é %20/p.gg")).toEqual([]);
      expect(
        await editor.ask("definition", "é %20/p.gg", { line: 4, character: 15 }),
      ).toMatchObject({
        uri: editor.uriOf("é %20/m.gg"),
        range: { start: { line: 2, character: 4 } },
      });
    }));
});

describe.concurrent("what is not text is named, with its line,", () => {
  const files = {
    "p.gg": PROGRAM,
    "m.gg": windows1252(MODULE.replace("é", "e")),
    "image.gg": Buffer.from("{\n\n\0\x89PNG", "latin1"),
  };

  it.each([
    ...["eval p.gg", "build p.gg", "check p.gg", "repl p.gg", "repl < m.gg"].map((each) => [
      each,
      "Windows-1252",
    ]),
    ...["graph image.gg", "fmt image.gg", "test image.gg"].map((each) => [each, "binary data"]),
  ])("by ginger %s", async (command, name) => {
    const { stderr } = await shell(`ginger ${command}`, files);
    expect(stderr).toMatch(RegExp(`error\\[\\w+\\]: line 3 .*${name}`));
  });
});

describe.concurrent("stdin", () => {
  const saved = (text) =>
    Object.fromEntries(Object.values(ENCODINGS).map((save, at) => [`${at}.in`, save(text)]));
  const times = (count, text) => text.repeat(count * Object.keys(ENCODINGS).length);

  it("gives the clean result on both backends", async () => {
    const script = `set -e; ginger build -O 0 p.gg
      for file in *.in; do for run in 'ginger eval p.gg' ./p; do
        $run --input jsonl --output jsonl < $file; $run --input lines --output lines < $file
      done; done`;
    expect(await shell(script, { "p.gg": "{ !out = !in }", ...saved(STDIN) })).toEqual({
      status: 0,
      stdout: times(2, STDIN.replace(" ", "") + STDIN),
      stderr: "",
    });
  });

  it("gives the clean result as source, and as entries", async () => {
    const formatted = await shell("for file in *.in; do ginger fmt - < $file; done", saved(MODULE));
    expect(formatted.stdout).toBe(times(1, MODULE));
    const answered = await shell(
      "for file in *.in; do ginger repl < $file; done",
      saved('x = "€"\nx\n'),
    );
    expect(answered.stdout).toBe(times(1, '"€"\n'));
  });

  it.each([
    ["--input lines --encoding latin1", "ÿes\n", '["ÿes"]'],
    ["--input csv --encoding latin1 --output json", "é\n1\r", '[{"é":"1\\r"}]'],
    ["--input jsons --skip-errors", '1 [ :] 2 "', "1 record was skipped"],
    ["--input jsons", '{a: "é"}\n', "expected a key"],
    ["--input jsons", '{"é": oops}\n', "Windows-1252"],
    ["--input jsons", '{\n"é": oops}\n', "line 2, column 6"],
  ])(
    "in Windows-1252 is read alike by both backends: %s of %j",
    async (options, text, expected) => {
      const script = `ginger build -O 0 p.gg; ginger eval p.gg ${options} < in 2>&1; ./p ${options} < in >&2`;
      const files = { "p.gg": "{ !out = !in }", in: windows1252(text) };
      const { stdout, stderr } = await shell(script, files);
      expect(stdout).toContain(expected);
      expect(stderr).toBe(stdout);
    },
  );

  it("in Windows-1252 is named, with its line, on both backends", async () => {
    const script = `ginger build -O 0 p.gg
      for run in 'ginger eval p.gg' ./p; do $run --input text < bad.in 2>&1 | head -1; echo $?; done`;
    const { stdout } = await shell(script, {
      "p.gg": "{ !out = !in }",
      "bad.in": windows1252("a\n€\n"),
    });
    expect(stdout).toMatch(/^(error\[input\]: line 2 .*Windows-1252.*\n2\n){2}$/);
  });
});

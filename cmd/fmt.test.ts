import { describe, expect, it } from "vitest";
import { shell } from "../conformance/harness/shell.js";

const [UNTIDY, TIDY] = ["{!out=1}", "{\n    !out = 1;\n}\n"];
const FILES = { "tidy.gg": TIDY, "lib/untidy.gg": UNTIDY, "lib/notes.txt": UNTIDY };
const succeeds = (stdout) => ({ status: 0, stdout, stderr: "" });

describe.concurrent("ginger fmt", () => {
  it("rewrites and names the .gg files that need it, and leaves no litter", async () => {
    expect(await shell("ginger fmt && ls -A lib && cat lib/*", FILES)).toEqual(
      succeeds(`lib/untidy.gg\nnotes.txt\nuntidy.gg\n${UNTIDY}${TIDY}`),
    );
  });

  it("changes nothing with --check", async () => {
    const script = "ginger fmt --check tidy.gg; echo $?; ginger fmt --check; echo $?; cat lib/*.gg";
    expect(await shell(script, FILES)).toEqual(succeeds(`0\nlib/untidy.gg\n1\n${UNTIDY}`));
  });

  it.each([
    ["-", succeeds(TIDY)],
    ["--stdin", succeeds(TIDY)],
    ["--check -", { status: 1, stdout: "<stdin>\n" }],
    ["- tidy.gg", { status: 2, stderr: "error[input]: fmt takes stdin or files, but not both\n" }],
  ])("reads stdin with %s", async (args, outcome) => {
    expect(await shell(`ginger fmt ${args}`, FILES, UNTIDY)).toMatchObject(outcome);
  });

  it("prints the expansion with --expand, and changes no file", async () => {
    const files = { "a.gg": "* scope: vat\n{!out=$(.net*vat)}" };
    expect(await shell("ginger fmt --expand a.gg && cat a.gg", files)).toEqual(
      succeeds(
        `* scope: vat\n{\n    !out = !mul < (!get < (!in, "net"), vat);\n}\n${files["a.gg"]}`,
      ),
    );
  });

  it.each(["", "tidy.gg tidy.gg", "--check tidy.gg"])("refuses --expand %s", async (args) => {
    expect(await shell(`ginger fmt --expand ${args}`, FILES)).toMatchObject({
      status: 2,
      stdout: "",
    });
  });

  it("leaves a file that does not parse alone, and goes on", async () => {
    const files = { "a.gg": "{ a = ", "b.gg": UNTIDY };
    expect(await shell("ginger fmt; echo $?; cat *.gg", files)).toMatchObject({
      stdout: `b.gg\n1\n{ a = ${TIDY}`,
      stderr: expect.stringMatching(/^a.gg:1:7: error\[syntax\]/),
    });
  });

  it("keeps a link a link, and a script executable", async () => {
    const script = `chmod 750 lib/untidy.gg; ln -s lib/untidy.gg link.gg; ginger fmt link.gg
      readlink link.gg; stat -c %a lib/untidy.gg; cat lib/untidy.gg`;
    expect(await shell(script, FILES)).toEqual(succeeds(`link.gg\nlib/untidy.gg\n750\n${TIDY}`));
  });

  it("leaves the file whole when the new text cannot be written", async () => {
    const files = { "a.gg": `{ !out = [${"1,".repeat(2000)}] }` };
    const script =
      "(trap '' XFSZ; ulimit -f 1; ginger fmt); echo $?; ls -A | grep -v bin; cat a.gg";
    expect(await shell(script, files)).toMatchObject({
      stdout: `1\na.gg\n${files["a.gg"]}`,
      stderr: expect.stringMatching(/^error\[limit\]: cannot write a.gg: .*limit on its size/),
    });
  });
});

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Editor, withEditor } from "../conformance/harness/editor.js";
import { writeFiles } from "../conformance/harness/harness.js";
import { withRunning } from "../conformance/harness/shell.js";

const FILES = {
  "lib/shapes.gg":
    "{\n    * The area of a square.\n    area = { !out = !mul < (!in, !in) };\n    _hidden = area;\n}",
};
const MAIN = `{
    shapes = !import < "./lib/shapes.gg";
    side = !size < "😀"; grow = { side = 2; !out = !add < (side, !in) };
    !out = shapes.area < grow < side;
}`;

/** The position of `marked`'s `|` where `marked` stands in the text. */
function at(marked, text = MAIN) {
  const start = text.indexOf(marked.replace("|", ""));
  expect(start).not.toBe(-1);
  const lines = text.slice(0, start + marked.indexOf("|")).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

const taking = (kinds) => ({
  textDocument: {
    hover: { contentFormat: kinds },
    completion: { completionItem: { documentationFormat: kinds } },
  },
});

const editing = (work, capabilities = taking(["markdown", "plaintext"])) =>
  withEditor(
    FILES,
    async (editor) => {
      editor.open("main.gg", MAIN);
      expect(await editor.diagnosticsOf("main.gg")).toEqual([]);
      await work(editor);
    },
    capabilities,
  );

describe.concurrent("ginger lsp", () => {
  it("reports errors and warnings while typing, and takes them back", () =>
    editing(async (editor) => {
      const [start, end] = [at("(|side, !in)"), at("(side|, !in)")];
      editor.edit("main.gg", start, end, "sied");
      expect(await editor.diagnosticsOf("main.gg")).toMatchObject([
        { code: "unused", severity: 2, tags: [1], range: { start: at("{ |side = 2") } },
        { code: "unbound", range: { start, end }, message: expect.stringContaining("`side`?") },
      ]);
      editor.edit("main.gg", start, end, "))))");
      expect(await editor.diagnosticsOf("main.gg")).toMatchObject([
        { code: "syntax", severity: 1 },
      ]);
      editor.edit("main.gg", start, end, "side");
      expect(await editor.diagnosticsOf("main.gg")).toEqual([]);
    }));

  it("takes a module from the editor while it is open, and shows its errors on the import", () =>
    editing(async (editor) => {
      editor.open("lib/shapes.gg", "{ area = !nope }");
      expect(await editor.diagnosticsOf("main.gg")).toMatchObject([
        {
          range: { start: at("|shapes =") },
          message: expect.stringContaining("lib/shapes.gg:1:10: there is no builtin `!nope`"),
        },
      ]);
      editor.notify("textDocument/didClose", {
        textDocument: { uri: editor.uriOf("lib/shapes.gg") },
      });
      expect(await editor.diagnosticsOf("lib/shapes.gg")).toMatchObject([{ code: "name" }]);
      expect(await editor.diagnosticsOf("lib/shapes.gg")).toEqual([]);
      expect(await editor.diagnosticsOf("main.gg")).toEqual([]);
    }));

  it("asks to hear of modules that change on disk, and checks again", () =>
    withEditor(
      FILES,
      async (editor) => {
        const { params } = await editor.next(
          ({ method }) => method === "client/registerCapability",
        );
        expect(params.registrations[0].method).toBe("workspace/didChangeWatchedFiles");
        editor.open("main.gg", MAIN);
        await editor.diagnosticsOf("main.gg");
        writeFiles(editor.server.folder, { "lib/shapes.gg": "{}" });
        editor.notify("workspace/didChangeWatchedFiles", { changes: [] });
        expect(await editor.diagnosticsOf("main.gg")).toMatchObject([{ code: "import" }]);
      },
      { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
    ));

  it("describes builtins, forms and bindings", () =>
    editing(async (editor) => {
      const hover = async (marked) =>
        (await editor.ask("hover", "main.gg", at(marked)))?.contents.value;
      expect(await hover("!a|dd")).toMatch(/^```ginger\n!add < .*\n```\nThe sum/);
      expect(await hover("!im|port")).toContain("!import <");
      expect(await hover("shapes.a|rea")).toBe(
        "```ginger\narea = { !out = !mul < (!in, !in) }\n```\nThe area of a square.",
      );
      expect(await hover("(s|ide,")).toBe("```ginger\nside = 2\n```");
      expect(await hover("= |2")).toBeUndefined();
    }));

  it.each([
    ["takes only that", taking(["plaintext"])],
    ["prefers it", taking(["plaintext", "markdown"])],
    ["does not say", {}],
  ])("sends plain text to an editor that %s", (_, capabilities) =>
    editing(async (editor) => {
      expect((await editor.ask("hover", "main.gg", at("shapes.a|rea"))).contents).toEqual({
        kind: "plaintext",
        value: "area = { !out = !mul < (!in, !in) }\n\nThe area of a square.",
      });
      const items = await editor.ask("completion", "main.gg", at("!a|dd"));
      expect(items.find(({ label }) => label === "!add").documentation).toMatch(/^The sum/);
    }, capabilities),
  );

  it("goes to the innermost binding, and across modules", () =>
    editing(async (editor) => {
      const definition = (marked) => editor.ask("definition", "main.gg", at(marked));
      const [uri, module] = ["main.gg", "lib/shapes.gg"].map((path) => editor.uriOf(path));
      expect(await definition("(si|de,")).toMatchObject({ uri, range: { start: at("|side = 2") } });
      expect(await definition("< side|;")).toMatchObject({
        uri,
        range: { start: at("|side = !") },
      });
      expect(await definition("shapes.|area")).toEqual({
        uri: module,
        range: { start: { line: 2, character: 4 }, end: { line: 2, character: 8 } },
      });
      expect(await definition('"./li|b')).toMatchObject({ uri: module });
      expect(await definition("!a|dd")).toBeNull();
    }));

  it("completes names in scope, builtins and exports, in text that does not parse yet", () =>
    editing(async (editor) => {
      const typing = async (text) => {
        const start = at("|!out = shapes");
        const end = { ...start, character: start.character + text.length };
        editor.edit("main.gg", start, start, `${text}\n`);
        const items = await editor.ask("completion", "main.gg", end);
        editor.edit("main.gg", start, { line: start.line + 1, character: 0 }, "");
        return items;
      };
      const labels = async (text) => (await typing(text)).map(({ label }) => label);
      expect(await labels("x = shapes.")).toEqual(["area"]);
      expect(await labels("f = { inner = 1; !out = (gr")).toEqual(
        expect.arrayContaining(["inner", "grow", "shapes", "!map", "!if"]),
      );
      expect((await typing("x = !rev")).find(({ label }) => label === "!reverse")).toMatchObject({
        detail: "!reverse < seq",
        documentation: { kind: "markdown" },
        textEdit: { range: { start: { character: 8 }, end: { character: 12 } } },
      });
      expect(await labels('x = "gr')).toEqual([]);
      expect(await labels("* gr")).toEqual([]);
    }));

  it("follows names into formulas, holes, `=>` functions and arms", () =>
    editing(async (editor) => {
      const text = `{ m = !import < "./lib/shapes.gg"; n = 1;
        !out = !match < (!in, [n, ...more] => $"{n*size(more)}", _ => $(map(k => m.area(k) ?? n, .))) }`;
      editor.open("new.gg", text);
      const ask = (method, marked) => editor.ask(method, "new.gg", at(marked, text));
      for (const [use, pattern] of [
        ["{|n*", "[|n,"],
        ["?? |n", "|n = 1"],
        ["area(|k)", "|k =>"],
      ]) {
        expect((await ask("definition", use)).range.start).toEqual(at(pattern, text));
      }
      for (const [marked, shown] of [
        ["n*|size", "!size <"],
        ["n|*size", "`!mul`"],
        ["m.ar|ea", "of a square"],
        ["(|more)", "[n, ...more] =>"],
      ]) {
        expect((await ask("hover", marked)).contents.value).toContain(shown);
      }
    }));

  it("completes in half-typed formulas, with the names that are visible there", () =>
    editing(async (editor) => {
      for (const [at, typed] of [
        "$(2 * f(|",
        "$(c ? |)",
        '$"{size("}") * |}"',
        "$(1 + |)",
      ].entries()) {
        const marked = `{ !out = !match < (!in, [other] => 0, (one, _) => ${typed}); later = 1 }`;
        editor.open(`${at}.gg`, marked.replace("|", ""));
        const end = { line: 0, character: marked.indexOf("|") };
        const labels = (await editor.ask("completion", `${at}.gg`, end)).map(({ label }) => label);
        expect(labels, typed).toEqual(expect.arrayContaining(["one", "later", "sum", "null"]));
        expect(labels.filter((label) => /^([!_]|other$)/.test(label))).toEqual([]);
      }
    }));

  it("formats, but leaves text that does not parse alone", () =>
    withEditor({}, async (editor) => {
      editor.open("a.gg", "{a=1\n}");
      editor.open("b.gg", "{a=");
      const range = { start: { line: 0, character: 0 }, end: { line: 1, character: 1 } };
      expect(await editor.ask("formatting", "a.gg")).toEqual([
        { range, newText: "{\n    a = 1;\n}\n" },
      ]);
      expect(await editor.ask("formatting", "b.gg")).toEqual([]);
    }));

  it("answers at every position, and for documents that it does not know", () =>
    editing(async (editor) => {
      for (let line = 0; line < 7; line++) {
        for (let character = 0; character < 80; character += 3) {
          for (const what of ["hover", "definition"])
            await editor.ask(what, "main.gg", { line, character });
        }
      }
      expect(await editor.ask("completion", "other.gg", { line: 9, character: 9 })).toBeNull();
    }));

  it("ends when told to", () =>
    withEditor({}, async (editor) => {
      await editor.request("shutdown");
      editor.notify("exit");
      expect(await editor.server.ended).toBe(0);
    }));

  it("ends when the editor goes away", () =>
    withEditor({}, async ({ server }) => {
      server.child.stdin.end();
      expect(await server.ended).toBe(1);
    }));
});

describe.concurrent("with files that are not on disk yet, ginger lsp", () => {
  it("follows a new file under a linked folder, before and after it is saved", () =>
    withEditor(FILES, async (editor) => {
      symlinkSync("lib", join(editor.server.folder, "link"));
      const [start, end] = [9, 10].map((character) => ({ line: 0, character }));
      editor.open("link/new.gg", "{ !out = x }");
      expect(await editor.diagnosticsOf("link/new.gg")).toMatchObject([{ code: "unbound" }]);
      writeFiles(editor.server.folder, { "lib/new.gg": "{ !out = x }" });
      editor.edit("link/new.gg", start, end, "1");
      expect(await editor.diagnosticsOf("link/new.gg")).toEqual([]);
    }));

  it("imports an open module, by any path, until it is closed", () =>
    withEditor(FILES, async (editor) => {
      symlinkSync("lib", join(editor.server.folder, "link"));
      editor.open("main.gg", '{ m = !import < "./lib/new/m.gg"; !out = m.x }');
      expect(await editor.diagnosticsOf("main.gg")).toMatchObject([{ code: "import" }]);
      editor.open("link/new/m.gg", "{ x = 1 }");
      expect(await editor.diagnosticsOf("main.gg")).toEqual([]);
      const textDocument = { uri: editor.uriOf("link/new/m.gg") };
      editor.notify("textDocument/didClose", { textDocument });
      expect(await editor.diagnosticsOf("main.gg")).toMatchObject([{ code: "import" }]);
    }));
});

it("ginger lsp serves only between `initialize` and `shutdown`", () =>
  withRunning("ginger lsp", {}, async (server) => {
    const editor = new Editor(server);
    const initialize = () => editor.request("initialize", { processId: null, capabilities: {} });
    editor.open("early.gg", "{!out=1}");
    editor.notify("textDocument/hover", {}, 99);
    expect(await editor.next(() => true)).toMatchObject({ id: 99, error: { code: -32002 } });
    await initialize();
    expect(await editor.ask("formatting", "early.gg")).toBe(null);
    await expect(initialize()).rejects.toThrow("only once");
    await editor.request("shutdown");
    await expect(editor.ask("formatting", "early.gg")).rejects.toThrow("shut down");
    editor.notify("exit");
    expect(await server.ended).toBe(0);
  }));

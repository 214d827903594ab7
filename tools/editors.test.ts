// The highlighting in editors/, through the engine that Visual Studio Code uses.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { ROOT } from "../conformance/harness/harness.js";
import { FORMS } from "../core/builtins/builtins.js";
import extension from "../editors/vscode/package.json";

const [{ scopeName, path }] = extension.contributes.grammars;
await oniguruma.loadWASM(
  readFileSync(join(ROOT, "node_modules/vscode-oniguruma/release/onig.wasm")),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(join(ROOT, "editors/vscode", path), "utf8")),
}).loadGrammar(scopeName);

/** Each token that has a scope, with that scope. */
function highlighted(line) {
  return grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.length > 1)
    .map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes.at(-1).replace(/\.ginger$/, ""),
    ]);
}

it.each([
  ["#!/usr/bin/env ginger", "comment.line.shebang"],
  ['* a "comment"', "comment.line.asterisk"],
  ["!in", "variable.language"],
  ["!insert", "support.function"],
  ["!true", "constant.language"],
  ["'größe", "constant.other.symbol"],
  ["名前2!if", "variable.other"],
  ["-1.5e+3", "constant.numeric"],
  ["0xFF", "constant.numeric"],
  ["=>", "keyword.operator"],
  ...Object.keys(FORMS).map((form) => [form, "keyword.control"]),
])("%s is %s", (token, scope) => {
  expect(highlighted(token)).toEqual([[token, scope]]);
});

it("tells functions from other names", () => {
  expect(highlighted("f = { m.g < x }").map(([, scope]) => scope)).toEqual([
    ...["entity.name.function", "keyword.operator", "variable.other", "punctuation.accessor"],
    ...["entity.name.function", "keyword.operator", "variable.other"],
  ]);
});

it("sees no comment in a string, and no end at an escaped quote", () => {
  expect(highlighted(String.raw`"*\"\q" 1`).slice(1)).toEqual([
    ["*", "string.quoted.double"],
    ['\\"', "constant.character.escape"],
    ["\\q", "invalid.illegal.escape"],
    ['"', "string.quoted.double"],
    ["1", "constant.numeric"],
  ]);
});

it.each([
  ["$(f(a) * b)", "*", "keyword.operator"],
  ["$(f(a)) * b", "* b", "comment.line.asterisk"],
  ["a = $(f(a; * b", "* b", "comment.line.asterisk"],
  ["$(f(a) or null)", "f", "entity.name.function"],
  ["$(f(a) or null)", "or", "keyword.operator.word"],
  ["$(f(a) or null)", "null", "constant.language"],
  ["$(a!=b)", "!=", "keyword.operator"],
  ['$"a {f("}") * 2} b"', "*", "keyword.operator"],
  ['$"a {{ * {x}"', " * ", "string.template"],
  ['$"{{{x}}}" * c', "* c", "comment.line.asterisk"],
  ["u?.name", "name", "variable.other.property"],
  ["{key: 1, ...m}", "key", "variable.other.property"],
  ["{key: 1, ...m}", "m", "variable.other"],
  ["x if ok => 1", "if", "keyword.control"],
  ["f = (a, b) => a", "f", "entity.name.function"],
  ["r = {a: 1}", "r", "variable.other"],
])("in %s, %s is %s", (line, token, scope) => {
  expect(highlighted(line)).toContainEqual([token, scope]);
});

it("gives Vim every form too", () => {
  const syntax = readFileSync(join(ROOT, "editors/vim/syntax/ginger.vim"), "utf8");
  expect(/^syntax keyword gingerForm (.*)/m.exec(syntax)[1].split(" ")).toEqual(Object.keys(FORMS));
});

// What users of a built package can name, one thing to a line.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

function isPublic({ name, declarations = [] }: ts.Symbol): boolean {
  const isOwnAndOpen = (declaration: ts.Declaration): boolean =>
    !/\/node_modules\/(typescript|@types)\//.test(declaration.getSourceFile().fileName) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return !name.startsWith("#") && declarations.some(isOwnAndOpen);
}

function declaredNames(checker: ts.TypeChecker, exported: ts.Symbol): string[] {
  const isAlias = exported.flags & ts.SymbolFlags.Alias;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  const members = (type: ts.Type, sign: string): string[] =>
    checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map((member) => exported.name + sign + checker.symbolToString(member));
  return [
    exported.name,
    ...members(checker.getDeclaredTypeOfSymbol(symbol), "#"),
    ...members(checker.getTypeOfSymbol(symbol), "."),
  ];
}

/** Each entry point's values, and its declared names with their members (`#`) and statics (`.`). */
export async function exportsOf(root: string): Promise<string[]> {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries<{ default?: string }>(manifest.exports);
  const typesOf = (code: string): string => join(root, code.replace(/\.js$/, ".d.ts"));
  const typed = entries.flatMap(([, { default: code }]) => (code ? [typesOf(code)] : []));
  const program = ts.createProgram(typed, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const lines = entries.map(([entry]) => `entry ${entry}`);
  for (const [entry, { default: code }] of entries) {
    if (!code) continue;
    const values = await import(pathToFileURL(join(root, code)).href);
    lines.push(...Object.keys(values).map((name) => `value ${entry} ${name}`));
    const file = program.getSourceFile(typesOf(code)) as ts.SourceFile;
    for (const each of checker.getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol))
      lines.push(...declaredNames(checker, each).map((name) => `declared ${entry} ${name}`));
  }
  return lines;
}

function flagsIn(help: string): string[] {
  const options = /^Options:\n(.*?)(?:\n\n[A-Z]|$(?!\n))/ms.exec(help)?.[1] ?? "";
  return options.split(/^(?= {2}-)/m).flatMap((option) => {
    const [, spellings, operand = ""] = /^ {2}(-[\w-]+(?:, -[\w-]+)*)( <)?/.exec(option) ?? [];
    const listed = /choices:\s+((?:"\w+",?\s*)+)/.exec(option)?.[1].match(/\w+/g);
    const choices = listed ?? option.match(/(?<=^ {4,})\w+(?=: )/gm) ?? [];
    const flags = spellings.split(", ");
    return [
      ...flags.map((flag) => flag + (operand && " VALUE")),
      ...choices.map((choice) => `${flags.at(-1)} ${choice}`),
    ];
  });
}

/** Each command, with the flags and the choices that its help lists. */
export function commandsOf(root: string): string[] {
  const helpOf = (...words: string[]): string =>
    execFileSync(process.execPath, [join(root, "dist/cmd/ginger.cjs"), ...words, "--help"], {
      encoding: "utf8",
    });
  const help = helpOf();
  const commands = help.split(/^(?:Commands|Examples):/m)[1].match(/(?<=^ {2})\w+/gm) ?? [];
  return [
    ...flagsIn(help),
    ...commands.flatMap((name) => [
      name,
      ...flagsIn(helpOf(name)).map((flag) => `${name} ${flag}`),
    ]),
  ].map((line) => `ginger ${line}`);
}

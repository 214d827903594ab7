// Words a failure of the parser.
import { quoted } from "../diagnostic.js";
import { nameEnd, Refusal } from "../tokens.js";
import type { syntaxHint } from "./hints.js";

const END = "the end of the text";

function oneOf(choices: string[]): string {
  const last = choices[choices.length - 1];
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${last}` : last;
}

export function unexpected(
  text: string,
  start: number,
  expected: string[],
  hintFor: typeof syntaxHint,
): Refusal {
  const code = text.codePointAt(start);
  const character = code === undefined ? "" : String.fromCodePoint(code);
  const end = Math.max(nameEnd(text, start), start + character.length);
  let found = code === undefined ? END : quoted(text.slice(start, end));
  if (/\p{C}/u.test(character)) {
    found = `the invisible character U+${code?.toString(16).toUpperCase().padStart(4, "0")}`;
  }
  const choices = oneOf(expected.map((choice) => (choice === "EOF" ? END : choice)));
  const message = `expected ${choices}, but found ${found}`;
  return new Refusal({ start, end }, message, hintFor(text, start, expected));
}

// Finds the comments that were meant as multiplications, as in `!out = price * 2;`.

import type { Source, Span } from "./source.js";
import { partsOf, type Syntax } from "./syntax-tree.js";
import { lineEnd, skipBlanks } from "./tokens.js";

/** The names that comments such as `* scope: vat, hypot` say a host supplies. */
export function declaredHostNames({ text }: Source): Set<string> {
  const lines = text.matchAll(/\*[ \t]*scope:([^\r\n]*)/g);
  return new Set([...lines].flatMap(([, names]) => names.match(/[^\s,]+/g) ?? []));
}

/** A longer comment is prose, or code that somebody has put aside. */
const LONGEST_SLIP = 200;

/** Strings, numbers, words that may be paths, and single marks. */
const TOKEN: RegExp =
  /"(?:[^"\\]|\\.)*"|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|\.?[!\w\u0080-\uffff.]+|\S/g;

function isOperand(token: string): boolean {
  return /^\.?["!\w\u0080-\uffff]/.test(token);
}

/** The comment's tokens, up to a second comment that follows the end of the edge. */
function tokensOf(comment: string): string[] {
  const tokens = [...(comment.match(TOKEN) ?? [])];
  const next = tokens.findIndex((token, at) => token === "*" && /[;,]/.test(tokens[at - 1] ?? ""));
  return next < 0 ? tokens : tokens.slice(0, next);
}

/** Whether operands and marks take turns as they do in code, and not as in a sentence. */
function readsAsCode(tokens: readonly string[]): boolean {
  let wantsOperand = true;
  let edgeHasEnded = false;
  for (const token of tokens) {
    if (isOperand(token)) {
      if (!wantsOperand || /^0\d|\.$/.test(token)) return false;
      wantsOperand = false;
    } else if (/[([{]/.test(token)) {
      wantsOperand = true;
    } else if (/[)\]};,]/.test(token)) {
      if (wantsOperand && !edgeHasEnded) return false;
      wantsOperand = token === ";" || token === ",";
      edgeHasEnded = true;
    } else if (/[-+*/%<']/.test(token) || (token === "=" && edgeHasEnded)) {
      wantsOperand = true;
    } else {
      return false;
    }
  }
  return !wantsOperand || (edgeHasEnded && /[;,]/.test(tokens[tokens.length - 1]));
}

/** `gap` is the white space before the comment's `*`. */
function isSlip(gap: string, comment: string, isKnown: (name: string) => boolean): boolean {
  const tokens = tokensOf(comment);
  if (!readsAsCode(tokens)) return false;
  if (/[;,]/.test(tokens[tokens.length - 1])) return true;
  // With nothing to end the edge, a lone word could be a label. Labels are set off, or are no names.
  const words = tokens.filter((token) => isOperand(token) && !/^[\d"!.]/.test(token));
  if (!words.every((word) => isKnown(word.split(".")[0]))) return false;
  if (tokens.length > 1) return true;
  return /[\r\n]/.test(gap) ? words.length === 0 : gap.length <= 1;
}

/** The `*` of each slip, in the order of the text. */
export function findStarSlips(
  root: Syntax,
  source: Source,
  hostNames: Iterable<string> = [],
): Span[] {
  const { text } = source;
  if (!text.includes("*")) return [];
  const names = new Set([...hostNames, ...declaredHostNames(source)]);
  /** Where each edge ends that a comment follows with no `,` or `;` between. */
  const ends = new Set<number>();
  const visit = (syntax: Syntax, inFormula: boolean): void => {
    if (syntax.kind === "name" || syntax.kind === "word") names.add(syntax.name);
    const holdsFormula = inFormula || syntax.kind === "formula" || syntax.kind === "template";
    for (const part of partsOf(syntax)) visit(part, holdsFormula);
    if (inFormula) return;
    if (text.charAt(syntax.end - 1) !== "}" && text.charAt(skipBlanks(text, syntax.end)) === "*") {
      ends.add(syntax.end);
    }
  };
  visit(root, false);
  return [...ends].flatMap((end) => {
    const star = skipBlanks(text, end);
    const comment = text.slice(star + 1, lineEnd(text, star));
    const slipped =
      comment.length <= LONGEST_SLIP &&
      isSlip(text.slice(end, star), comment, (name) => names.has(name));
    return slipped ? [{ start: star, end: star + 1 }] : [];
  });
}

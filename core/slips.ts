// The warnings that every command gives: valid text that seldom means what its writer meant.
import { type Warning, warning } from "../gg/diagnostic.js";
import { spellingOf } from "../gg/value.js";
import { freeNames, scopesIn } from "./free-names.js";
import { bySourceOrder } from "./modules.js";
import type { SourceFile } from "./scope.js";

const BARE_WORDS: ReadonlyMap<string, string> = new Map([
  ["true", "!true"],
  ["false", "!false"],
  ["null", "()"],
]);

const MENTIONS_BARE_WORD: RegExp = /true|false|null/;

export function isBareWord(name: string): boolean {
  return BARE_WORDS.has(name);
}

function bareWords({ scope, source }: SourceFile, isHosted: (name: string) => boolean): Warning[] {
  if (!scope || !MENTIONS_BARE_WORD.test(source.text)) return [];
  return freeNames(scope)
    .filter(({ name }) => isBareWord(name.value) && !isHosted(name.value))
    .map(({ name: { value, place } }) =>
      warning(
        "unbound",
        place,
        `\`${value}\` is not bound, so it stands for itself`,
        `did you mean \`${BARE_WORDS.get(value)}\`? If the name itself is meant, write \`'${value}\``,
      ),
    );
}

function stars({ source, starSlips }: SourceFile): Warning[] {
  return starSlips.map((span) =>
    warning(
      "comment",
      { source, span },
      "this `*` starts a comment, so nothing is multiplied",
      "to multiply, write `$(a * b)` or `!mul < (a, b)`; if it is a comment, put it after the `;` or `,`",
    ),
  );
}

/** In a pattern outside a formula, `true` is a name, and so fits anything. */
function bareWordsInArms({ scope, source }: SourceFile): Warning[] {
  if (!scope || !MENTIONS_BARE_WORD.test(source.text)) return [];
  return scopesIn(scope)
    .flatMap(({ bindings }) => [...bindings.values()])
    .filter(({ name }) => name.shorthand === "armName" && isBareWord(spellingOf(name)))
    .map(({ name }) => {
      const word = spellingOf(name);
      const message = `\`${word}\` is a name here, so it fits anything`;
      return warning("pattern", name.place, message, `did you mean \`${BARE_WORDS.get(word)}\`?`);
    });
}

/** File by file, in source order. */
export function slipsIn(
  files: readonly SourceFile[],
  isHosted: (name: string) => boolean = (): boolean => false,
): Warning[] {
  return files.flatMap((file) =>
    [...stars(file), ...bareWords(file, isHosted), ...bareWordsInArms(file)].sort(bySourceOrder),
  );
}

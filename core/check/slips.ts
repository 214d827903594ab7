// The warnings that every command gives: valid text that seldom means what its writer meant.
import { bySourceOrder, quoted, type Warning, warning } from "../../gg/diagnostic.js";
import { spellingOf } from "../../gg/value.js";
import { freeNames, scopesIn } from "./free-names.js";
import { likelyMeaning, type Scope, type SourceFile } from "./scope.js";

const BARE_WORDS: ReadonlyMap<string, string> = new Map([
  ["true", "!true"],
  ["false", "!false"],
  ["null", "()"],
]);

const MENTIONS_BARE_WORD: RegExp = /true|false|null/;

function isBareWord(name: string): boolean {
  return BARE_WORDS.has(name);
}

/** Looking for a near name is slow, and nobody reads this far down a report. */
const MOST_SUGGESTIONS = 100;

/** The names that a host supplies. */
export interface HostNames {
  has(name: string): boolean;
  keys(): Iterable<string>;
}

/** All but `true`, `false` and `null`, which `slipsIn` reports. */
export function unboundNames(root: Scope, host: HostNames): Warning[] {
  return freeNames(root)
    .filter(({ name }) => !host.has(name.value) && !isBareWord(name.value))
    .map(({ name, scope }, index) => {
      const meant = index < MOST_SUGGESTIONS && likelyMeaning(name.value, scope, host.keys());
      const itself = `the name itself is meant, write ${quoted(`'${name.value}`)}`;
      const hint = meant ? `did you mean ${quoted(meant)}? If ${itself}` : `if ${itself}`;
      const message = `${quoted(name.value)} is not bound, so it stands for itself`;
      return warning("unbound", name.place, message, hint);
    });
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

/** The slips and every name that is not bound, file by file, in source order. */
export function slipsAndUnboundNames(files: readonly SourceFile[], host: HostNames): Warning[] {
  return files.flatMap((file) =>
    slipsIn([file], (name) => host.has(name))
      .concat(file.scope ? unboundNames(file.scope, host) : [])
      .sort(bySourceOrder),
  );
}

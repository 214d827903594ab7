/** Edits from one word to the other, where swapping two neighbours is one edit. */
function distance(left: ArrayLike<string>, right: ArrayLike<string>): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const replace = previous[column - 1] + Number(left[row - 1] !== right[column - 1]);
      let best = Math.min(replace, previous[column] + 1, current[column - 1] + 1);
      const swapped = left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      if (row > 1 && column > 1 && swapped) best = Math.min(best, twoBack[column - 2] + 1);
      current.push(best);
    }
    twoBack = previous;
    previous = current;
  }
  return previous[right.length];
}

/** A hint is a courtesy, so it may not cost much in a huge program. */
export const MOST_CANDIDATES = 1000;
export const LONGEST_WORD = 40;

/** The candidate that `word` most likely misspells, if any is near enough. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let limit = Math.min(2, Math.floor(word.length / 3));
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MOST_CANDIDATES) break;
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) {
      best = candidate;
      limit = edits - 1;
    }
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const meant = closest(word, candidates);
  return meant && `did you mean \`${meant}\`?`;
}

function lettersOf(key: string): string[] | undefined {
  if (key.length > 2 * LONGEST_WORD) return undefined;
  const letters = [...key.replace(/[A-Z]/g, (letter) => letter.toLowerCase())];
  return letters.length > LONGEST_WORD ? undefined : letters;
}

/** As `closest`, by code points and ASCII case, so that an executable can find the same. */
export function closestKey(key: string, keys: readonly string[]): string | undefined {
  const wanted = lettersOf(key);
  if (!wanted) return undefined;
  let best: string | undefined;
  let limit = Math.min(2, Math.floor(wanted.length / 3));
  for (const candidate of keys.slice(0, MOST_CANDIDATES)) {
    const letters = lettersOf(candidate);
    if (!letters || Math.abs(letters.length - wanted.length) > limit) continue;
    const edits = distance(wanted, letters);
    if (edits <= limit) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

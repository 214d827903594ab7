// The tables of `ginger eval --profile`. compiler/runtime/driver/profile.c has the same layout.
import { worded } from "../../core/contract/input-messages.js";
import { PROFILE_LIMITS, PROFILE_TEXTS, type Row } from "../../core/contract/profile.js";

const { PROFILE_COLUMN, PROFILE_FEWEST_SAMPLES, PROFILE_MOST_ROWS } = PROFILE_LIMITS;

/** `samples` has the count of each row that was sampled, by its index among `rows`. */
export function renderProfile(
  rows: readonly Row[],
  samples: ReadonlyMap<number, number>,
  milliseconds: number,
): string {
  const counts = rows.map(() => 0);
  let total = 0;
  for (const [index, count] of samples) {
    for (let row: Row | undefined = rows[index]; row; row = row.parent) counts[row.index] += count;
    total += count;
  }
  if (total < PROFILE_FEWEST_SAMPLES) return PROFILE_TEXTS.tooShort;
  const percentOf = ({ index }: Row): number => Math.round((100 * counts[index]) / total);
  const tableOf = (kind: "function" | "line"): string[] => [
    `${PROFILE_TEXTS.time.padStart(PROFILE_COLUMN)}  ${PROFILE_TEXTS[kind]}`,
    ...rows
      .filter((row) => row.kind === kind && percentOf(row) > 0)
      .sort((a, b) => counts[b.index] - counts[a.index])
      .slice(0, PROFILE_MOST_ROWS)
      .map((row) => `${`${percentOf(row)}%`.padStart(PROFILE_COLUMN)}  ${row.label}`),
  ];
  const heading = worded(
    { text: PROFILE_TEXTS.heading, hint: undefined },
    milliseconds,
    total,
  ).text;
  return [heading, ...tableOf("function"), ...tableOf("line")].join("\n");
}

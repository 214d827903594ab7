// Markdown tables, printed a row at a time, and the verdicts on targets.

export function heading(title: string): void {
  console.log(`\n## ${title}`);
}

export function row(...cells: readonly (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function table(...columns: readonly string[]): void {
  console.log();
  row(...columns);
  row(...columns.map((_, at) => (at === 0 ? "---" : "---:")));
}

export const seconds = (value: number): string => `${value.toFixed(3)} s`;
export const megabytes = (value: number): string => `${value.toFixed(1)} MB`;
export const kilobytes = (value: number): string => `${value.toFixed(1)} kB`;
export const times = (value: number): string => `${value.toFixed(2)}x`;

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

type Format = (value: number) => string;
type Verdict = readonly [target: string, measured: string, met: boolean];

export function atMost(what: string, value: number, bound: number, as: Format = times): Verdict {
  return [`${what}: at most ${as(bound)}`, as(value), value <= bound];
}

export function atLeast(what: string, value: number, bound: number): Verdict {
  return [`${what}: at least ${times(bound)}`, times(value), value >= bound];
}

export function targets(...verdicts: readonly Verdict[]): void {
  table("target", "measured", "verdict");
  for (const [target, measured, met] of verdicts) row(target, measured, met ? "met" : "**missed**");
}

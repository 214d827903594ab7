// Routes the links between two ranks. Those from one port share a horizontal run, on a track
// chosen so that no two nets ever lie along each other.
import { columnOf, type Link, type Port } from "./items.js";
import type { Point } from "./picture.js";

/** A horizontal run, entered from above at `from` and left downwards at each of `to`. */
interface Run {
  readonly from: number;
  to: readonly number[];
  track: number;
  /** The second half of a run that had to be split. */
  next?: Run;
}

function spanOf({ from, to }: Run): [number, number] {
  return [Math.min(from, ...to), Math.max(from, ...to)];
}

function covers(run: Run, column: number): boolean {
  const [left, right] = spanOf(run);
  return left <= column && column <= right;
}

/** With a column to spare, so that the corners of two runs do not touch. */
function overlap(one: Run, other: Run): boolean {
  const [[a, b], [c, d]] = [spanOf(one), spanOf(other)];
  return a <= d + 1 && c <= b + 1;
}

function crossingsIfAbove(upper: Run, lower: Run): number {
  return (
    upper.to.filter((column) => covers(lower, column)).length + Number(covers(upper, lower.from))
  );
}

/** Two runs that swap columns each need the upper track: one goes by way of a free column. */
function split(run: Run, taken: Set<number>): Run {
  let free = Math.max(run.from - 1, 0);
  if (run.to[0] > run.from) free = run.from + 1;
  while (taken.has(free)) free++;
  taken.add(free);
  run.next = { from: free, to: run.to, track: 0 };
  run.to = [free];
  return run.next;
}

/** Gives how many tracks there are. */
function assignTracks(runs: readonly Run[]): number {
  const taken = new Set(runs.flatMap(({ from, to }) => [from, ...to]));
  const waiting = new Set(runs.filter(({ from, to }) => to.some((column) => column !== from)));
  const placed: Run[] = [];
  while (waiting.size > 0) {
    const all = [...waiting];
    const isBlocked = (run: Run): boolean =>
      all.some((other) => other !== run && run.to.includes(other.from));
    const regret = (run: Run): number =>
      all.filter((other) => crossingsIfAbove(run, other) > crossingsIfAbove(other, run)).length;
    const free = all.filter((run) => !isBlocked(run)).map((run) => ({ run, regret: regret(run) }));
    const run = free.sort((a, b) => a.regret - b.regret)[0]?.run ?? all[0];
    if (free.length === 0) waiting.add(split(run, taken));
    waiting.delete(run);
    run.track = Math.max(0, ...placed.filter((o) => overlap(run, o)).map(({ track }) => track + 1));
    placed.push(run);
  }
  return Math.max(0, ...placed.map(({ track }) => track + 1));
}

export interface Channel {
  readonly height: number;
  /** The corners of a link, with rows counted from the channel's first. */
  cornersOf(link: Link): Point[];
}

export function routeChannel(links: readonly Link[]): Channel {
  const runs = new Map<Port, Run>();
  for (const { from, to } of links) {
    const others = runs.get(from)?.to ?? [];
    runs.set(from, { from: columnOf(from), to: [...others, columnOf(to)], track: 0 });
  }
  return {
    height: assignTracks([...runs.values()]),
    cornersOf({ from, to }: Link): Point[] {
      const corners: Point[] = [];
      for (let run = runs.get(from); run; run = run.next) {
        const end = run.next?.from ?? columnOf(to);
        if (end !== run.from) corners.push([run.from, run.track], [end, run.track]);
      }
      return corners;
    },
  };
}

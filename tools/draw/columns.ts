// Gives each item a whole column, so that as many links as possible run straight down.
import { columnOf, type Item, type Link } from "./items.js";

/** A bend is as bad as this many columns of detour. */
const BEND = 6;

/** How many moves of an item may be tried. Only a hopeless tangle uses them up. */
const EFFORT = 300_000;

function gapBetween(left: Item, right: Item): number {
  return left.look && right.look ? 2 : 1;
}

function slantOf({ from, to }: Link): number {
  return columnOf(to) - columnOf(from);
}

function costOf(link: Link): number {
  const { from, to } = link;
  const slant = Math.abs(slantOf(link));
  // Bends are worst in a trunk, and between a label and its vertex.
  const weight = from.item.outs.length === 1 && to.item.ins.length === 1 ? 2 : 1;
  return slant === 0 ? 0 : weight * (BEND + slant);
}

/** Which straight links take the item at their other end along. */
type Drag = (item: Item) => readonly Link[];

const DRAGS: readonly Drag[] = [
  (): Link[] => [],
  ({ ins }: Item): Link[] => ins,
  ({ outs }: Item): Link[] => outs,
  ({ ins, outs }: Item): Link[] => [...ins, ...outs],
];

class Columns {
  private readonly indexes: Map<Item, number> = new Map();
  private effort: number = EFFORT;

  /** No item goes further than this from column 0, in either direction. */
  private readonly reach: number;

  constructor(
    private readonly ranks: readonly Item[][],
    room: number,
  ) {
    let widest = room;
    for (const rank of ranks) {
      let x = 0;
      rank.forEach((item, index) => {
        this.indexes.set(item, index);
        item.x = x;
        x += item.width + gapBetween(item, rank[index + 1] ?? item);
      });
      for (const item of rank) item.x -= x >> 1;
      widest = Math.max(widest, x + 1);
    }
    this.reach = widest >> 1;
  }

  /** Gives whether it found a move that helps. */
  straighten(link: Link): boolean {
    const slant = slantOf(link);
    if (slant === 0 || this.effort <= 0) return false;
    const step = Math.sign(slant);
    return [slant, step].some((distance) =>
      DRAGS.some(
        (drag) =>
          this.tryMove(link.from.item, distance, drag) ||
          this.tryMove(link.to.item, -distance, drag),
      ),
    );
  }

  /** How far each item goes if `first` does, pushing its neighbours and dragging others. */
  private knockOn(first: Item, distance: number, drag: Drag): Map<Item, number> {
    const moves = new Map<Item, number>();
    const pending: [Item, number][] = [[first, Math.abs(distance)]];
    for (const [item, far] of pending) {
      if (far <= (moves.get(item) ?? 0)) continue;
      moves.set(item, far);
      const next = this.ranks[item.rank][(this.indexes.get(item) as number) + Math.sign(distance)];
      if (next) {
        const [left, right] = distance > 0 ? [item, next] : [next, item];
        pending.push([next, far - (right.x - left.x - left.width - gapBetween(left, right))]);
      }
      for (const link of drag(item)) {
        if (slantOf(link) === 0) pending.push([link.from.item, far], [link.to.item, far]);
      }
    }
    return moves;
  }

  private tryMove(first: Item, distance: number, drag: Drag): boolean {
    const moves = this.knockOn(first, distance, drag);
    this.effort -= moves.size;
    for (const [{ x, width }, far] of moves) {
      if ((distance > 0 ? x + width : -x) + far > this.reach) return false;
    }
    const links = [...moves.keys()].flatMap(({ ins, outs }) => [
      ...ins,
      ...outs.filter(({ to }) => !moves.has(to.item)),
    ]);
    const cost = (): number => links.reduce((sum, link) => sum + costOf(link), 0);
    const shift = (sign: number): void => {
      for (const [item, far] of moves) item.x += sign * far;
    };
    const before = cost();
    shift(Math.sign(distance));
    if (cost() < before) return true;
    shift(-Math.sign(distance));
    return false;
  }
}

/** Keeps the order of each rank, and to `room` columns from column 0 unless a rank needs more. */
export function assignColumns(ranks: readonly Item[][], room: number): void {
  const columns = new Columns(ranks, room);
  const items = ranks.flat();
  const links = items.flatMap(({ ins }) => ins);
  for (let improved = true; improved; links.reverse()) {
    improved = links.map((link) => columns.straighten(link)).includes(true);
  }
  const left = Math.min(...ranks.map(([first]) => first.x));
  for (const item of items) item.x -= left;
}

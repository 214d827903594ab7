// Dagre joins the middles of vertices, but a tuple's arrows must arrive in the order of its
// elements. This reorders each rank with the ports in mind, starting from dagre's order.
import type { Item, Link, Port } from "./items.js";

const SWEEPS = 6;

/** While ranks are being ordered, an item's `x` is its index. */
function number(rank: readonly Item[]): void {
  rank.forEach((item, index) => {
    item.x = index;
  });
}

function placeOf({ item, offset }: Port): number {
  return item.x + offset / item.width;
}

function crossings(some: readonly Link[], others: readonly Link[]): number {
  let count = 0;
  for (const a of some) {
    for (const b of others) {
      if ((placeOf(a.from) - placeOf(b.from)) * (placeOf(a.to) - placeOf(b.to)) < 0) count++;
    }
  }
  return count;
}

function allCrossings(ranks: readonly Item[][]): number {
  const between = ranks.map((rank) => rank.flatMap(({ outs }) => outs));
  return between.reduce((sum, links) => sum + crossings(links, links), 0);
}

/** Sorts the items that have links on one side by where those lead. The others keep their places. */
function sortBy(rank: Item[], portsOf: (item: Item) => Port[]): void {
  const mean = (ports: Port[]): number =>
    ports.reduce((sum, port) => sum + placeOf(port), 0) / ports.length;
  const moving = rank.filter((item) => portsOf(item).length > 0);
  const places = moving.map(({ x }) => x);
  moving.sort((left, right) => mean(portsOf(left)) - mean(portsOf(right)));
  moving.forEach((item, index) => {
    rank[places[index]] = item;
  });
  number(rank);
}

function swapNeighbours(rank: Item[]): boolean {
  let improved = false;
  for (let at = 1; at < rank.length; at++) {
    const [a, b] = [rank[at - 1], rank[at]];
    const cost = (): number => crossings(a.ins, b.ins) + crossings(a.outs, b.outs);
    const swap = (): void => {
      [rank[at - 1], rank[at], a.x, b.x] = [rank[at], rank[at - 1], b.x, a.x];
    };
    const before = cost();
    swap();
    if (cost() < before) improved = true;
    else swap();
  }
  return improved;
}

export function untangle(ranks: Item[][]): Item[][] {
  ranks.forEach(number);
  let best = ranks;
  let fewest = Number.POSITIVE_INFINITY;
  for (let sweep = 0; sweep <= 2 * SWEEPS && fewest > 0; sweep++) {
    if (sweep % 2 === 1) {
      for (const rank of ranks.toReversed()) sortBy(rank, ({ outs }) => outs.map(({ to }) => to));
    } else if (sweep > 0) {
      for (const rank of ranks) sortBy(rank, ({ ins }) => ins.map(({ from }) => from));
    }
    while (ranks.map(swapNeighbours).includes(true));
    const count = allCrossings(ranks);
    if (count < fewest) [best, fewest] = [ranks.map((rank) => [...rank]), count];
  }
  return best;
}

// Puts items in ranks with dagre, and threads long links through the ranks that they pass.
import { Graph, layout } from "@dagrejs/dagre";
import { connect, type Item, type Link, middleOf, newItem, type Port } from "./items.js";

interface Position {
  x: number;
  y: number;
}

/** Sets each item's rank and rough column. Gives the rough column of a link at any rank. */
function runDagre(items: readonly Item[]): (link: Link, rank: number) => number {
  const graph = new Graph({ multigraph: true }).setGraph({ nodesep: 2, edgesep: 1, ranksep: 2 });
  const ids = new Map(items.map((item, index) => [item, `v${index}`]));
  const idOf = ({ item }: Port): string => ids.get(item) as string;
  for (const [{ width }, id] of ids) graph.setNode(id, { width, height: 2 });
  const routes = new Map<Link, { points?: Position[]; weight: number }>();
  for (const link of items.flatMap(({ ins }) => ins)) {
    // A label stays by the vertex that its value is applied to.
    const route = { weight: link.to.item.look === "carried" ? 3 : 1 };
    graph.setEdge(idOf(link.from), idOf(link.to), route, `e${routes.size}`);
    routes.set(link, route);
  }
  layout(graph);
  const rows = [...new Set(Array.from(ids.values(), (id): number => graph.node(id).y))];
  rows.sort((above, below) => above - below);
  for (const [item, id] of ids) {
    const { x, y }: Position = graph.node(id);
    item.rank = rows.indexOf(y);
    item.x = x - item.width / 2;
  }
  return (link, rank) =>
    routes.get(link)?.points?.find(({ y }) => y >= rows[rank])?.x ?? link.from.item.x;
}

/** What a wire takes of the width of a rank that it passes. */
const WIRE_WIDTH = 2;

/** Breaks a rank that is wider than `room` into several. No link joins two items of one rank. */
function wrapped(rank: readonly Item[], links: readonly Link[], room: number): Item[][] {
  const level = rank[0].rank;
  const passing = links.filter(({ from, to }) => from.item.rank < level && level < to.item.rank);
  const left = room - WIRE_WIDTH * new Set(passing.map(({ from }) => from)).size;
  // The items of the other rows would pass as wires too. With too many, wrapping gains nothing.
  const limit = left - WIRE_WIDTH * rank.length;
  const fits = rank.reduce((sum, { width }) => sum + width + 2, 0) <= left;
  if (fits || limit < room / 3) return [[...rank]];
  const rows: Item[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const item of rank) {
    if (used + item.width > limit) [rows[rows.length], used] = [[], 0];
    rows[rows.length - 1].push(item);
    used += item.width + 2;
  }
  return rows;
}

/** The ranks, top first. Every link then joins neighbours, and one port's links share a trunk. */
export function rankItems(items: readonly Item[], room: number): Item[][] {
  const columnAt = runDagre(items);
  const links = items.flatMap(({ outs }) => outs).sort((a, b) => b.to.item.rank - a.to.item.rank);
  const wide: Item[][] = [];
  for (const item of items.toSorted((left, right) => left.x - right.x)) {
    wide[item.rank] ??= [];
    wide[item.rank].push(item);
  }
  const ranks = wide.flatMap((rank) => wrapped(rank, links, room));
  const dagreRanks = ranks.map(([{ rank }]) => rank);
  for (const [rank, row] of ranks.entries()) for (const item of row) item.rank = rank;
  for (const item of items) {
    item.ins = [];
    item.outs = [];
  }
  const continuations = new Map<Port, Port>();
  for (const link of links) {
    let port = link.from;
    for (let rank = port.item.rank + 1; rank < link.to.item.rank; rank++) {
      if (!continuations.has(port)) {
        const passing = middleOf({ ...newItem(""), rank, x: columnAt(link, dagreRanks[rank]) });
        ranks[rank].push(passing.item);
        connect(port, passing);
        continuations.set(port, passing);
      }
      port = continuations.get(port) as Port;
    }
    connect(port, link.to);
  }
  return ranks.map((rank) => rank.sort((left, right) => left.x - right.x));
}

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

/** The ranks, top first. Every link then joins neighbours, and one port's links share a trunk. */
export function rankItems(items: readonly Item[]): Item[][] {
  const columnAt = runDagre(items);
  const ranks: Item[][] = [];
  for (const item of items) {
    ranks[item.rank] ??= [];
    ranks[item.rank].push(item);
  }
  const links = items.flatMap(({ outs }) => outs).sort((a, b) => b.to.item.rank - a.to.item.rank);
  for (const item of items) {
    item.ins = [];
    item.outs = [];
  }
  const continuations = new Map<Port, Port>();
  for (const link of links) {
    let port = link.from;
    for (let rank = port.item.rank + 1; rank < link.to.item.rank; rank++) {
      if (!continuations.has(port)) {
        const passing = middleOf({ ...newItem(""), rank, x: columnAt(link, rank) });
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

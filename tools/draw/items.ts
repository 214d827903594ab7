// What a layout arranges: a group's vertices and carried values as items, with links between.
import { displayWidth } from "../../gg/diagnostic.js";
import { stronglyConnected, visitInputsFirst } from "../../graph/order.js";
import { shownOf } from "./annotate.js";
import type { Group, Vertex } from "./diagram.js";
import { shortened } from "./labels.js";
import { isBoxed, type Look, type Shown } from "./picture.js";

export interface Item {
  /** Without a look, it is a wire passing through a rank. */
  readonly look?: Look;
  readonly text: string;
  readonly width: number;
  readonly shown?: Shown;
  ins: Link[];
  outs: Link[];
  rank: number;
  /** Its first column. */
  x: number;
}

/** A column of an item, counted from its left. */
export interface Port {
  readonly item: Item;
  readonly offset: number;
}

export interface Link {
  readonly from: Port;
  readonly to: Port;
}

export function columnOf({ item, offset }: Port): number {
  return item.x + offset;
}

export function newItem(label: string, look?: Look, shown?: Shown): Item {
  const text = label + (shown?.remark ?? "");
  const width = Math.max(displayWidth(text), 1) + (isBoxed(look) ? 4 : 0);
  return { look, text, width, shown, ins: [], outs: [], rank: 0, x: 0 };
}

export function middleOf(item: Item): Port {
  return { item, offset: (item.width - 1) >> 1 };
}

export function connect(from: Port, to: Port): void {
  const link = { from, to };
  from.item.outs.push(link);
  to.item.ins.push(link);
}

const LOOKS: Readonly<Record<Exclude<Vertex["kind"], "junction">, Look>> = {
  input: "end",
  output: "end",
  name: "name",
  pattern: "name",
  value: "value",
  tuple: "group",
  list: "group",
  record: "group",
  field: "group",
  if: "choice",
  match: "choice",
  arm: "choice",
  formula: "formula",
  operation: "formula",
  function: "value",
};

/** The ports of a vertex: by the part that an arrow meets, and its middle by `undefined`. */
type Ports = Map<number | undefined, Port>;

/** A vertex this wide still fits 100 columns, inside a few frames. */
const WIDEST_LABEL = 80;
const SHORTEST_RUN = 10;

/** How long the text between two ports may be, if the label is to fit. */
function longestRun({ parts }: Vertex, wired: ReadonlySet<number | undefined>): number {
  const runs = [0];
  let room = WIDEST_LABEL;
  parts.forEach(({ length }, at) => {
    if (wired.has(at)) {
      room -= length;
      runs.push(0);
    } else runs[runs.length - 1] += length;
  });
  let longest = WIDEST_LABEL;
  const width = (): number => runs.reduce((sum, run) => sum + Math.min(run, longest), 0);
  while (longest > SHORTEST_RUN && width() > room) longest--;
  return longest;
}

function portsOf(vertex: Vertex, look: Look, wired: ReadonlySet<number | undefined>): Ports {
  const offsets: [number, number][] = [];
  let text = "";
  let width = isBoxed(look) ? 2 : 0;
  let run = "";
  const longest = longestRun(vertex, wired);
  vertex.parts.forEach((part, at) => {
    if (!wired.has(at)) {
      run += part;
      return;
    }
    const [before, own] = [shortened(run, longest), shortened(part)];
    offsets.push([at, width + displayWidth(before) + (Math.max(displayWidth(own) - 1, 0) >> 1)]);
    text += before + own;
    width += displayWidth(before + own);
    run = "";
  });
  const item = newItem(text + shortened(run, longest), look, shownOf(vertex));
  const ports: Ports = new Map(offsets.map(([part, offset]) => [part, { item, offset }]));
  return ports.set(undefined, middleOf(item));
}

function itemsOf({ vertices, arrows }: Group): Item[] {
  const wired = new Map(vertices.map((vertex) => [vertex, new Set<number | undefined>()]));
  for (const { from, fromPart, to, toPart } of arrows) {
    wired.get(from)?.add(fromPart);
    wired.get(to)?.add(toPart);
  }
  const ports = new Map<Vertex, Ports>();
  for (const [vertex, parts] of wired) {
    if (vertex.kind !== "junction") ports.set(vertex, portsOf(vertex, LOOKS[vertex.kind], parts));
  }
  const portAt = (vertex: Vertex, part?: number): Port => ports.get(vertex)?.get(part) as Port;
  const items = Array.from(ports.keys(), (vertex) => portAt(vertex).item);
  for (const arrow of arrows) {
    const { from, fromPart, to, toPart, carries } = arrow;
    let port = portAt(from, fromPart);
    if (carries !== undefined) {
      // The name that it leads to shows the same value.
      const isRepeated =
        arrow.outcome?.state === "evaluated" && ["name", "output", "pattern"].includes(to.kind);
      const label = middleOf(newItem(shortened(carries), "carried", shownOf(arrow, isRepeated)));
      items.push(label.item);
      connect(port, label);
      port = label;
    }
    // A junction needs no mark: its arrows go on from the label of the one that leads to it.
    if (to.kind === "junction") ports.set(to, new Map([[undefined, port]]));
    else connect(port, portAt(to, toPart));
  }
  return items;
}

/** Ranks need an order, so the link that closes a cycle starts from a copy of its source. */
function openCycles(items: Item[]): void {
  const entered = new Set<Item>();
  const finished = new Set<Item>();
  const enter = (item: Item): Item[] => {
    entered.add(item);
    return item.ins.map(({ from }) => from.item);
  };
  const finish = (item: Item): void => {
    for (const link of item.ins.filter(({ from }) => !finished.has(from.item))) {
      const source = link.from.item;
      source.outs = source.outs.filter((other) => other !== link);
      item.ins = item.ins.filter((other) => other !== link);
      const copy = newItem(`↺ ${source.text}`, "again");
      items.push(copy);
      connect(middleOf(copy), link.to);
    }
    finished.add(item);
  };
  for (const item of [...items]) {
    if (!entered.has(item)) {
      visitInputsFirst(
        item,
        enter,
        (other) => entered.has(other) || other.look === "again",
        finish,
      );
    }
  }
}

/** The items of each connected part of the group, with no cycle among their links. */
export function connectedItems(group: Group): Item[][] {
  const items = itemsOf(group);
  openCycles(items);
  return stronglyConnected(items, ({ ins, outs }) => [
    ...ins.map(({ from }) => from.item),
    ...outs.map(({ to }) => to.item),
  ]);
}

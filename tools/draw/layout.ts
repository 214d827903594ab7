// A program as a picture. Each connected part is laid out alone, and packed in its group's frame.
import { displayWidth } from "../../gg/diagnostic.js";
import type { Source } from "../../gg/source.js";
import type { Outcomes } from "../explain/outcomes.js";
import { remarkOnCalls } from "./annotate.js";
import { routeChannel } from "./channel.js";
import { assignColumns } from "./columns.js";
import { diagramOf, type Group } from "./diagram.js";
import { columnOf, connectedItems, type Item, type Link } from "./items.js";
import { shortened } from "./labels.js";
import { isBoxed, type Picture, type Point, type Text, type Wire } from "./picture.js";
import { rankItems } from "./ranks.js";
import type { Subject } from "./subject.js";
import { untangle } from "./untangle.js";

/** Past these nobody could follow the picture, and the layout's time grows too fast. */
const MOST_ARROWS_IN_GROUP = 200;
const MOST_WIRES = 4000;
/** What a group counts as, beside its wires. */
const GROUP_COST = 4;

function hasBox({ look }: Item): boolean {
  return isBoxed(look);
}

function isSkipped({ shown }: Item): boolean {
  return shown?.outcome?.state === "skipped";
}

/** Of a wire that passes through a rank: whether all that it reaches was skipped. */
function leadsNowhere(item: Item): boolean {
  return item.look ? isSkipped(item) : item.outs.every(({ to }) => leadsNowhere(to.item));
}

function comesFromNowhere(item: Item): boolean {
  return item.look ? isSkipped(item) : comesFromNowhere(item.ins[0].from.item);
}

/** `rows` has the row of the text in each rank. */
function wireOf(link: Link, corners: readonly Point[], rows: readonly number[]): Wire {
  const { from, to } = link;
  return {
    points: [
      [columnOf(from), rows[from.item.rank] + Number(hasBox(from.item))],
      ...corners,
      [columnOf(to), rows[to.item.rank] - Number(hasBox(to.item))],
    ],
    from: from.item.look,
    to: to.item.look,
    net: from,
    isDim: comesFromNowhere(from.item) || leadsNowhere(to.item),
  };
}

function drawPart(items: readonly Item[], room: number): Picture {
  const ranks = untangle(rankItems(items, room));
  assignColumns(ranks, room);
  const rows: number[] = [];
  const routes: [Link, Point[]][] = [];
  let y = 0;
  for (const rank of ranks) {
    const links = rank.flatMap(({ ins }) => ins);
    const channel = routeChannel(links);
    for (const link of links) {
      routes.push([link, channel.cornersOf(link).map(([x, track]) => [x, y + track])]);
    }
    const border = Number(rank.some(hasBox));
    rows.push(y + Math.max(channel.height, Math.min(links.length, 1)) + border);
    y = rows[rows.length - 1] + border + 1;
  }
  const texts = items.map(
    (item): Text => ({
      look: item.look as Text["look"],
      at: [item.x + (hasBox(item) ? 2 : 0), rows[item.rank]],
      text: item.text,
      shown: item.shown,
    }),
  );
  const wires = routes.map(([link, corners]) => wireOf(link, corners, rows));
  const width = [
    ...ranks.flat().map(({ x, width }) => x + width),
    ...wires.flatMap(({ points }) => points.map(([x]) => x + 1)),
  ].reduce((most, right) => Math.max(most, right));
  return { width, height: y, texts, wires, inside: [] };
}

function note(text: string): Picture {
  const texts: Text[] = [{ look: "note", at: [0, 0], text }];
  return { width: displayWidth(text), height: 1, texts, wires: [], inside: [] };
}

function tooMany(count: number, things: string): Picture {
  return note(`${count} ${things} not drawn: --format dot and --format json have no limit`);
}

/** Between a frame's edge and what it holds, and between two of those. */
const MARGIN = 2;

/** Puts the pictures side by side, as far as `width` allows, and a frame round them. */
function framed(title: string, pictures: readonly Picture[], width: number): Picture {
  const inside: [Point, Picture][] = [];
  let [x, y, right, bottom] = [MARGIN, 2, displayWidth(title) + 2 * MARGIN, 1];
  for (const picture of pictures) {
    if (x > MARGIN && x + picture.width + MARGIN > width) [x, y] = [MARGIN, bottom + 1];
    inside.push([[x, y], picture]);
    right = Math.max(right, x + picture.width);
    bottom = Math.max(bottom, y + picture.height);
    x += picture.width + MARGIN;
  }
  return { width: right + MARGIN, height: bottom + 1, title, texts: [], wires: [], inside };
}

/** Keeps to `width` columns, unless one connected part needs more. */
export function pictureOf(
  source: Source,
  width: number,
  subject?: Subject,
  run?: Outcomes,
): Picture {
  const diagram = diagramOf(source, MOST_ARROWS_IN_GROUP, subject, run);
  let budget = MOST_WIRES;
  const drawGroup = (group: Group, room: number): Picture => {
    const { arrows, groups } = group;
    const inside = room - 2 * MARGIN;
    const fits = arrows.length <= MOST_ARROWS_IN_GROUP;
    const parts = fits
      ? connectedItems(group).map((items) => drawPart(items, inside))
      : [tooMany(arrows.length, "edges")];
    budget -= parts.reduce((sum, { wires }) => sum + wires.length, GROUP_COST);
    const inner: Picture[] = [];
    while (inner.length < groups.length && budget > 0) {
      inner.push(drawGroup(groups[inner.length], inside));
    }
    if (inner.length < groups.length) inner.push(tooMany(groups.length - inner.length, "groups"));
    const title = shortened(group.title, 60) + remarkOnCalls(group, group === diagram);
    return framed(title, [...inner, ...parts], room);
  };
  return drawGroup(diagram, width);
}

// A picture as SVG. It has its own background, so that it reads on dark pages too.
import { displayWidth } from "../../gg/diagnostic.js";
import {
  flatten,
  hasArrowhead,
  isBoxed,
  type Look,
  type Picture,
  type Point,
  type Text,
  type Wire,
} from "./picture.js";

/** One cell, in pixels. A monospace font is 0.6 of its size wide. */
const FONT_SIZE = 15;
const [CELL_WIDTH, CELL_HEIGHT]: Point = [9, 19];
const CORNER = 4.5;
/** From the middle of a row of text to the edge of what surrounds it. */
const [BOX_RADIUS, PILL_RADIUS]: Point = [15, 10];

const STYLE: string = `
text { font: ${FONT_SIZE}px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #1f2328; white-space: pre }
rect { stroke-width: 1.2 }
.page { fill: #fff }
.frame { fill: #8c6d3f; fill-opacity: 0.05; stroke: #d6cbb8 }
.wire { fill: none; stroke: #6e7781; stroke-width: 1.3 }
.head { fill: #6e7781 }
rect.name { fill: #fff; stroke: #57606a }
rect.end { fill: #ffe8c2; stroke: #b35900 }
rect.value { fill: #fff; stroke: #8c959f; stroke-dasharray: 4 3 }
rect.again { fill: #fff; stroke: #cf222e; stroke-dasharray: 4 3 }
rect.group { fill: #e6edf5; stroke: #9fb3c8 }
rect.choice { fill: #f3e8ff; stroke: #8250df }
rect.formula { fill: #e9f7ec; stroke: #4c9a5f }
rect.carried, rect.note { fill: none }
text.carried { fill: #0550ae; font-weight: bold }
text.title { fill: #7a4a00; font-weight: bold }
`;

const RUN_STYLE: string = `text.remark { fill: #0550ae; font-weight: bold }
.explained text.carried { fill: #1f2328; font-weight: normal }
.skipped { opacity: 0.35 }
.failed rect { fill: #ffebe9; stroke: #cf222e; stroke-width: 2 }
.failed text.remark { fill: #cf222e }
`;

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function centreOf([x, y]: Point): Point {
  return [(x + 0.5) * CELL_WIDTH, (y + 0.5) * CELL_HEIGHT];
}

function rect(style: string, [x, y]: Point, [width, height]: Point, radius: number): string {
  return `<rect class="${style}" x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>`;
}

/** `textLength` holds the text to its cells, whatever font the viewer has. */
function label(style: string, [x, y]: Point, text: string): string {
  const length = displayWidth(text) * CELL_WIDTH;
  return `<text class="${style}" x="${x}" y="${y + 5}" textLength="${length}" xml:space="preserve">${escaped(text)}</text>`;
}

function drawText({ look, at, text, shown }: Text): string {
  const [x, y] = [at[0] * CELL_WIDTH, centreOf(at)[1]];
  const remark = shown?.remark ?? "";
  const own = text.slice(0, text.length - remark.length);
  const after: Point = [x + displayWidth(own) * CELL_WIDTH, y];
  const words = label(look, [x, y], own) + (remark && label("remark", after, remark));
  if (!isBoxed(look) && look !== "group" && look !== "choice") return words;
  const [padding, half] = isBoxed(look)
    ? [1.5 * CELL_WIDTH, BOX_RADIUS]
    : [look === "choice" ? 7 : 3, PILL_RADIUS];
  const size: Point = [displayWidth(text) * CELL_WIDTH + 2 * padding, 2 * half];
  return rect(look, [x - padding, y - half], size, isBoxed(look) ? 4 : half) + words;
}

/** In a picture of a run or for a page, each vertex says what became of it, and where its text is. */
function drawVertex(text: Text, isMarked: boolean): string {
  if (!text.shown || !isMarked) return drawText(text);
  const { span, outcome } = text.shown;
  const tip = outcome?.value === undefined ? "" : `<title>${escaped(outcome.value)}</title>`;
  return `<g class="explained ${outcome?.state ?? "unknown"}" data-start="${span.start}" data-end="${span.end}">${tip}${drawText(text)}</g>`;
}

/** From the middle of the cell where a wire ends to the edge of what it meets there. */
function clearance(look: Look | undefined): number {
  if (look === undefined) return 0;
  return isBoxed(look) ? BOX_RADIUS - CELL_HEIGHT : PILL_RADIUS;
}

function drawWire({ points, from, to }: Wire): string {
  const centres = points.map(centreOf);
  const [[startX, startY], [endX, endY]] = [centres[0], centres[centres.length - 1]];
  const tip = endY - clearance(to);
  let path = `M${startX} ${startY + clearance(from)}`;
  for (let at = 1; at + 2 < centres.length; at += 2) {
    const [[x, y], [next]] = [centres[at], centres[at + 1]];
    const turn = Math.sign(next - x) * CORNER;
    path += `V${y - CORNER}q0 ${CORNER} ${turn} ${CORNER}H${next - turn}q${turn} 0 ${turn} ${CORNER}`;
  }
  const wire = `<path class="wire" d="${path}V${hasArrowhead(to) ? tip - 2 : tip}"/>`;
  return hasArrowhead(to) ? `${wire}<path class="head" d="M${endX} ${tip}l-3.5 -6h7z"/>` : wire;
}

function drawLink(wire: Wire): string {
  return wire.isDim ? `<g class="skipped">${drawWire(wire)}</g>` : drawWire(wire);
}

function drawFrame({ title, width, height }: Picture): string[] {
  if (title === undefined) return [];
  const size: Point = [(width - 1) * CELL_WIDTH, height * CELL_HEIGHT - 4];
  return [rect("frame", [CELL_WIDTH / 2, 0], size, 8), label("title", [2 * CELL_WIDTH, 16], title)];
}

/** A page that has its own style for the classes takes it `unstyled`. */
export function toSvg(whole: Picture, unstyled: boolean = false): string {
  const isOfRun = [...flatten(whole)].some(([, { texts }]) =>
    texts.some(({ shown }) => shown?.outcome),
  );
  const [width, height] = [(whole.width + 1) * CELL_WIDTH, (whole.height + 1) * CELL_HEIGHT];
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escaped(whole.title ?? "")}</title>`,
    ...(unstyled ? [] : [`<style>${STYLE}${isOfRun ? RUN_STYLE : ""}</style>`]),
    rect("page", [0, 0], [width, height], 8),
  ];
  for (const [[x, y], picture] of flatten(whole, [0.5, 0.5])) {
    lines.push(
      `<g transform="translate(${x * CELL_WIDTH} ${y * CELL_HEIGHT})">`,
      ...drawFrame(picture),
      ...picture.wires.map(drawLink),
      ...picture.texts.map((text) => drawVertex(text, isOfRun || unstyled)),
      "</g>",
    );
  }
  return `${lines.join("\n")}\n</svg>\n`;
}

// A picture in box-drawing characters.
import { displayWidth } from "../../gg/diagnostic.js";
import type { State } from "../explain/outcomes.js";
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

type Ink = Look | "frame" | "title" | "wire" | "remark";

const COLOURS: Partial<Record<Ink, string>> = {
  end: "1;32",
  value: "33",
  again: "31",
  carried: "1;36",
  choice: "1;35",
  frame: "2",
  title: "1",
  remark: "1;34",
};

const STATE_COLOURS: Partial<Record<State, string>> = { skipped: "2", failed: "1;31" };

/** Corners clockwise from the top left, then the horizontal, the vertical and a wire's start. */
const BORDERS: Partial<Record<Ink, string>> = {
  name: "┌┐┘└─│┬",
  end: "╔╗╝╚═║╤",
  value: "┌┐┘└╌╎┬",
  again: "┌┐┘└╌╎┬",
  formula: "╭╮╯╰─│┬",
  frame: "╭╮╯╰┄┆",
};

const [UP, RIGHT, DOWN, LEFT]: readonly number[] = [1, 2, 4, 8];

/** By the sum of the directions in which a wire leaves the cell. */
const WIRES = " │─╰││╭├─╯─┴╮┤┬┼";

interface Cell {
  /** Empty where a wide character on the left covers the cell. */
  text: string;
  ink: Ink;
  state?: State;
  /** The directions in which each net leaves it. */
  nets?: Map<object, number>;
}

const segmenter: Intl.Segmenter = new Intl.Segmenter();

class Canvas {
  private readonly rows: (Cell | undefined)[][] = [];
  /** The top left cell of the picture being drawn. */
  origin: Point = [0, 0];
  /** What became of the vertex being drawn. */
  private state: State | undefined;

  private cell(x: number, y: number): Cell {
    const [left, top] = this.origin;
    this.rows[top + y] ??= [];
    this.rows[top + y][left + x] ??= { text: " ", ink: "wire" };
    return this.rows[top + y][left + x] as Cell;
  }

  private put(x: number, y: number, text: string, ink: Ink): void {
    Object.assign(this.cell(x, y), { text, ink, state: this.state });
  }

  write([x, y]: Point, text: string, ink: Ink): void {
    let column = x;
    for (const { segment } of segmenter.segment(text)) {
      const width = displayWidth(segment);
      for (let at = 0; at < width; at++) this.put(column++, y, at === 0 ? segment : "", ink);
    }
  }

  box([left, top]: Point, width: number, height: number, ink: Ink): void {
    const [topLeft, topRight, bottomRight, bottomLeft, across, down] = BORDERS[ink] as string;
    const [right, bottom] = [left + width - 1, top + height - 1];
    for (let x = left; x < right; x++) for (const y of [top, bottom]) this.put(x, y, across, ink);
    for (let y = top; y < bottom; y++) for (const x of [left, right]) this.put(x, y, down, ink);
    this.put(left, top, topLeft, ink);
    this.put(right, top, topRight, ink);
    this.put(right, bottom, bottomRight, ink);
    this.put(left, bottom, bottomLeft, ink);
  }

  text({ look, at, text, shown }: Text): void {
    this.state = shown?.outcome?.state;
    if (isBoxed(look))
      this.box([at[0] - 2, at[1] - 1], Math.max(displayWidth(text), 1) + 4, 3, look);
    this.write(at, text, look);
    if (shown)
      this.write(
        [at[0] + displayWidth(text) - displayWidth(shown.remark), at[1]],
        shown.remark,
        "remark",
      );
    this.state = undefined;
  }

  wire({ points, net, isDim }: Wire): void {
    let [x, y] = points[0];
    for (const [toX, toY] of points) {
      while (x !== toX || y !== toY) {
        const [out, back] = y < toY ? [DOWN, UP] : x < toX ? [RIGHT, LEFT] : [LEFT, RIGHT];
        this.join(x, y, net, out, isDim);
        if (y < toY) y++;
        else x += Math.sign(toX - x);
        this.join(x, y, net, back, isDim);
      }
    }
  }

  /** Where nets cross, the vertical one is drawn unbroken, so that `┼` always means a join. */
  private join(x: number, y: number, net: object, direction: number, isDim?: boolean): void {
    const cell = this.cell(x, y);
    if (cell.nets ? !isDim : isDim) cell.state = isDim ? "skipped" : undefined;
    cell.nets ??= new Map();
    const directions = (cell.nets.get(net) ?? 0) | direction;
    cell.text = cell.nets.set(net, directions).size > 1 ? "│" : WIRES[directions];
  }

  /** Drawn last, since the ends of a wire lie on borders and slots. */
  ends({ points, to }: Wire): void {
    const start = this.cell(...points[0]);
    start.text = BORDERS[start.ink]?.[6] ?? start.text;
    if (hasArrowhead(to)) this.cell(...points[points.length - 1]).text = "▼";
  }

  lines(colour: boolean): string[] {
    return Array.from(this.rows, (row = []) => {
      let line = "";
      let current: string | undefined;
      for (const cell of row) {
        const wanted =
          colour && cell
            ? ((cell.state && STATE_COLOURS[cell.state]) ?? COLOURS[cell.ink])
            : undefined;
        if (wanted !== current) line += `\x1b[0${wanted ? `;${wanted}` : ""}m`;
        current = wanted;
        line += cell?.text ?? " ";
      }
      return current ? `${line}\x1b[0m` : line;
    });
  }
}

export function toTerminal(whole: Picture, colour: boolean): string {
  const canvas = new Canvas();
  for (const [origin, { title, width, height, wires, texts }] of flatten(whole)) {
    canvas.origin = origin;
    if (title !== undefined) {
      canvas.box([0, 0], width, height, "frame");
      canvas.write([2, 0], ` ${title} `, "title");
    }
    for (const wire of wires) canvas.wire(wire);
    for (const text of texts) canvas.text(text);
    for (const wire of wires) canvas.ends(wire);
  }
  return `${canvas.lines(colour).join("\n")}\n`;
}

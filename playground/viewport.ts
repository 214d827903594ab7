// The picture, with pan and zoom by mouse, touch and keys.
import type { Span } from "../gg/source.js";
import { parsePicture } from "./trusted.js";

const [LEAST_SCALE, MOST_SCALE]: readonly number[] = [0.1, 4];
/** A picture is fitted no smaller than can be read, unless that is asked for, and hardly enlarged. */
const [READABLE, LARGEST_FIT]: readonly number[] = [0.5, 1.15];
/** In pixels: a press that moves less than this is a click. */
const SLOP = 5;
const KEY_STEP = 60;
export const ZOOM_STEP = 1.25;

export class Viewport {
  private picture: SVGSVGElement | undefined;
  private x: number = 0;
  private y: number = 0;
  private scale: number = 1;
  /** Until the user moves it, each picture is fitted. */
  private isMoved: boolean = false;
  private readonly pointers: Map<number, PointerEvent> = new Map();
  private travelled: number = 0;

  constructor(
    private readonly frame: HTMLElement,
    private readonly choose: (span: Span) => void,
  ) {
    frame.addEventListener("pointerdown", (event) => {
      this.pointers.set(event.pointerId, event);
      this.travelled = 0;
    });
    addEventListener("pointermove", (event) => this.drag(event));
    for (const type of ["pointerup", "pointercancel"] as const)
      addEventListener(type, ({ pointerId }) => this.pointers.delete(pointerId));
    frame.addEventListener("click", ({ target }) => this.travelled < SLOP && this.pick(target));
    frame.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(2 ** (-event.deltaY / (event.ctrlKey ? 100 : 500)), event);
      },
      { passive: false },
    );
    frame.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.isMoved || this.fit(READABLE)).observe(frame);
  }

  /** Without a picture, the last one stays, faded. */
  show(svg: string | undefined): void {
    this.frame.classList.toggle("stale", svg === undefined);
    if (svg === undefined) return;
    this.picture = parsePicture(svg);
    this.picture.querySelector(":scope > title")?.remove();
    this.frame.replaceChildren(this.picture);
    if (this.isMoved) this.place();
    else this.fit(READABLE);
  }

  forgetMoves(): void {
    this.isMoved = false;
  }

  fit(least: number = LEAST_SCALE): void {
    if (!this.picture) return;
    const { width, height } = this.picture.viewBox.baseVal;
    const { clientWidth, clientHeight } = this.frame;
    const across = clientWidth / width;
    this.scale = Math.min(across, Math.max(clientHeight / height, least), LARGEST_FIT);
    this.x = (clientWidth - width * this.scale) / 2;
    // If it is too tall, the end with the result is the one to see.
    const spare = clientHeight - height * this.scale;
    this.y = spare > 0 ? spare / 2 : spare;
    this.isMoved = false;
    this.place();
  }

  /** The point `at`, by default the middle, stays where it is. */
  zoom(factor: number, at?: { clientX: number; clientY: number }): void {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    const [x, y] = at ? [at.clientX - left, at.clientY - top] : [width / 2, height / 2];
    const scale = Math.min(Math.max(this.scale * factor, LEAST_SCALE), MOST_SCALE);
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.x - x) * growth, (this.y - y) * growth);
  }

  private pan(x: number, y: number): void {
    this.x += x;
    this.y += y;
    this.isMoved = true;
    this.place();
  }

  private place(): void {
    this.picture?.style.setProperty(
      "transform",
      `translate(${this.x}px, ${this.y}px) scale(${this.scale})`,
    );
  }

  private drag(event: PointerEvent): void {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    const other = [...this.pointers.values()].find((each) => each !== last);
    const distance = (a: PointerEvent, b: PointerEvent): number =>
      Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    this.pointers.set(event.pointerId, event);
    this.travelled += distance(event, last);
    if (other) this.zoom(distance(event, other) / (distance(last, other) || 1), other);
    else if (this.travelled >= SLOP)
      this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
  }

  private pick(target: EventTarget | null): void {
    const vertex = (target as Element).closest<SVGElement>("[data-start]");
    if (!vertex) return;
    this.frame.querySelector(".chosen")?.classList.remove("chosen");
    vertex.classList.add("chosen");
    this.choose({ start: Number(vertex.dataset.start), end: Number(vertex.dataset.end) });
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const step = (back: string, on: string): number =>
      KEY_STEP * (Number(key === back) - Number(key === on));
    if (key.startsWith("Arrow"))
      this.pan(step("ArrowLeft", "ArrowRight"), step("ArrowUp", "ArrowDown"));
    else if (key === "+" || key === "=") this.zoom(ZOOM_STEP);
    else if (key === "-") this.zoom(1 / ZOOM_STEP);
    else if (key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}

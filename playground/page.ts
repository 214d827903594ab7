// The playground's page: joins the editor, the input, the result and the picture.
import { OUTPUT_MODES } from "../core/contract/modes.js";
import { Assistant } from "./assistant.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { linkTo, MODES, workIn } from "./link.js";
import type { Answer, Example, Work } from "./protocol.js";
import { Viewport, ZOOM_STEP } from "./viewport.js";

/** A pause in typing this long starts a run. */
const PAUSE_MS = 200;
const TOAST_MS = 2500;

function byId<Kind extends HTMLElement = HTMLSelectElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

const input: HTMLTextAreaElement = byId("input");
const editor: Editor = new Editor(byId("editor"), changed);
const viewport: Viewport = new Viewport(byId("graph"), (span) => editor.select(span));
const runner: Assistant = new Assistant();
const given: Pick<Example, "name" | "source"> | null = JSON.parse(
  byId("given").textContent as string,
);
const menu: readonly Example[] = given
  ? [{ ...given, notation: "graph", input: "", mode: "value", output: "text" }, ...EXAMPLES]
  : EXAMPLES;

let timer: ReturnType<typeof setTimeout> | undefined;
let toastTimer: ReturnType<typeof setTimeout> | undefined;
let isRunning: boolean = false;
/** The link to the work as it was opened. Until that changes, the address is left alone. */
let opened: string = "";

function current(): Work {
  const [mode, output] = [
    byId("mode").value as Work["mode"],
    byId("output-mode").value as Work["output"],
  ];
  return { ...editor.text, input: input.value, mode, output };
}

function open(work: Work): void {
  editor.text = work;
  input.value = work.input;
  byId("notation").value = work.notation;
  byId("mode").value = work.mode;
  byId("output-mode").value = work.output;
  byId("examples").selectedIndex = menu.indexOf(work as Example) + 1;
  opened = linkTo(current());
  viewport.forgetMoves();
  changed();
}

function changed(): void {
  byId("result").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(run, PAUSE_MS);
}

function show({ marks, output, notes, error, svg }: Answer): void {
  editor.mark(marks);
  viewport.show(svg);
  const warnings = marks
    .filter(({ severity }) => severity === "warning")
    .map(({ message }) => `warning: ${message}\n`);
  byId("output").textContent = output;
  byId("error").textContent = error;
  byId("notes").textContent = notes + warnings.join("");
  byId("result").ariaBusy = "false";
}

/** One run at a time. If the work has changed meanwhile, the answer is dropped and another follows. */
async function run(): Promise<void> {
  if (isRunning) return;
  const work = current();
  const link = linkTo(work);
  if (link !== opened) {
    opened = "";
    byId("examples").selectedIndex = 0;
    history.replaceState(null, "", link);
  }
  isRunning = true;
  const answer = await runner.ask("run", work).catch(
    ({ message }: Error): Answer => ({
      marks: [],
      output: "",
      notes: "",
      error: message,
      svg: undefined,
    }),
  );
  isRunning = false;
  if (linkTo(current()) === link) show(answer);
  else await run();
}

function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MS);
}

async function format(): Promise<void> {
  if (!(await editor.format())) toast("Mend the syntax error first.");
}

async function share(): Promise<void> {
  history.replaceState(null, "", linkTo(current()));
  try {
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied.");
  } catch {
    toast("The link is in the address bar.");
  }
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function offer(id: string, choices: Readonly<Record<string, string>>): void {
  for (const [name, title] of Object.entries(choices))
    byId(id).add(Object.assign(new Option(name), { title }));
  byId(id).onchange = changed;
}

offer("mode", MODES);
offer("output-mode", OUTPUT_MODES);
for (const { name } of menu) byId("examples").add(new Option(name));
byId("examples").onchange = (): void => {
  // A new entry in the history, so that Back returns to what was typed.
  const example = menu[byId("examples").selectedIndex - 1];
  history.pushState(null, "", linkTo(example));
  open(example);
};
byId("notation").onchange = (): void => {
  editor.text = { ...editor.text, notation: byId("notation").value as Work["notation"] };
  changed();
};
input.oninput = changed;
byId("format").onclick = format;
byId("share").onclick = share;
byId("theme").onclick = switchTheme;
byId("zoom-in").onclick = (): void => viewport.zoom(ZOOM_STEP);
byId("zoom-out").onclick = (): void => viewport.zoom(1 / ZOOM_STEP);
byId("fit").onclick = (): void => viewport.fit();
addEventListener("keydown", (event) => {
  if (!(event.altKey && event.shiftKey && event.code === "KeyF")) return;
  event.preventDefault();
  void format();
});
addEventListener("hashchange", () => open(workIn(location.hash) ?? menu[0]));
open(workIn(location.hash) ?? menu[0]);

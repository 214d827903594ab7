// The editor of the source.
import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  closeBrackets,
  closeBracketsKeymap,
  insertBracket,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Span } from "../gg/source.js";
import { Assistant } from "./assistant.js";
import { highlighting } from "./highlight.js";
import type { Mark, Text } from "./protocol.js";

const THEME: Extension = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "10px 0" },
  ".cm-cursor": { borderLeftColor: "var(--accent)", borderLeftWidth: "2px" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--muted)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 8px 0 14px" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground":
    { background: "var(--selection)" },
  ".cm-tooltip, .cm-panels": {
    background: "var(--panel)",
    color: "var(--ink)",
    border: "1px solid var(--line)",
    borderRadius: "6px",
  },
  ".cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--selection)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal" },
});

/** Left to itself, Chromium would keep the colour of what is replaced, in a style that the policy refuses. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  if (inputType !== "insertText" || !data || from === to) return false;
  view.dispatch(
    insertBracket(view.state, data) ??
      view.state.update(view.state.replaceSelection(data), {
        userEvent: "input.type",
        scrollIntoView: true,
      }),
  );
  return true;
}

export class Editor {
  private readonly view: EditorView;
  private readonly language: Compartment = new Compartment();
  /** Its own, so that completion need not wait for a run. */
  private readonly assistant: Assistant = new Assistant();
  private notation: Text["notation"] = "graph";

  constructor(host: HTMLElement, changed: () => void) {
    // In a shadow root CodeMirror adopts its style sheets, so the policy need allow no inline style.
    const root = host.attachShadow({ mode: "open" });
    const extensions = [
      lineNumbers(),
      history(),
      drawSelection(),
      bracketMatching(),
      closeBrackets(),
      indentUnit.of("    "),
      autocompletion({
        override: [(context): Promise<CompletionResult | null> => this.complete(context)],
        icons: false,
      }),
      // Tab is left alone, so that it moves the focus.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      this.language.of([]),
      THEME,
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && changed()),
    ];
    this.view = new EditorView({ root, parent: root, extensions });
  }

  get text(): Text {
    return { source: this.view.state.doc.toString(), notation: this.notation };
  }

  set text({ source, notation }: Text) {
    const { view } = this;
    this.notation = notation;
    view.dispatch({
      changes:
        source === this.text.source ? [] : { from: 0, to: view.state.doc.length, insert: source },
      effects: this.language.reconfigure(highlighting(notation)),
    });
  }

  mark(marks: readonly Mark[]): void {
    const { view } = this;
    const within = (offset: number): number => Math.min(offset, view.state.doc.length);
    const diagnostics = marks.map(({ start, end, severity, message }) => ({
      from: within(start),
      to: within(end),
      severity,
      message,
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }

  select({ start, end }: Span): void {
    if (end > this.view.state.doc.length) return;
    this.view.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    // On a phone the focus would bring up the keyboard.
    if (matchMedia("(pointer: fine)").matches) this.view.focus();
  }

  /** Gives whether the source parses. */
  async format(): Promise<boolean> {
    const { text } = this;
    const source = await this.assistant.ask("format", text).catch(() => undefined);
    if (source !== undefined && this.text.source === text.source) {
      const { head } = this.view.state.selection.main;
      this.text = { ...text, source };
      this.view.dispatch({ selection: { anchor: Math.min(head, source.length) } });
    }
    return source !== undefined;
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{L}!_][\p{L}\p{M}_0-9]*/u)) return null;
    const found = await this.assistant
      .ask("complete", { ...this.text, offset: context.pos })
      .catch(() => undefined);
    if (!found) return null;
    const options = found.items.map(({ label, kind, usage, help }) => ({
      label,
      type: kind,
      detail: usage,
      info: help,
      boost: Number(help === undefined),
    }));
    return { from: found.start, options, validFor: /^!?[\p{L}\p{M}_0-9]+$/u };
  }
}

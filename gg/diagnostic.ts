import { own } from "./own.js";
import type { Note, Place } from "./source.js";

export type { Note };

export const ERROR_CODES = [
  "syntax",
  "name",
  "form",
  "cycle",
  "import",
  "type",
  "range",
  "arithmetic",
  "fail",
  "limit",
  "input",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Something to tell the user, as plain data. Only `renderDiagnostic` lays it out. */
export interface Diagnostic<Code extends string = ErrorCode> {
  readonly code: Code;
  readonly message: string;
  readonly place?: Place;
  readonly hint?: string;
  readonly notes?: readonly Note[];
  /** A last note, with no place in the program: which record was being worked on. */
  readonly context?: string;
  /** An error unless it says otherwise. */
  readonly severity?: "warning";
}

export type Warning = Diagnostic<string> & { readonly severity: "warning" };

export function warning(
  code: string,
  place: Place | undefined,
  message: string,
  hint?: string,
): Warning {
  return { severity: "warning", code, message, hint, place };
}

/** Wraps a part of a diagnostic, to colour it. */
export type Painter = (role: "error" | "warning" | "gutter" | "hint", text: string) => string;

const unpainted: Painter = (_role: string, text: string): string => text;

/** How much of a long line is shown on each side of the marker's start. */
const CONTEXT = 80;

/** `FILE:LINE:COL` */
export function renderLocation({ source, span }: Place): string {
  const { line, column } = source.position(span.start);
  return `${source.name}:${line}:${column}`;
}

/** Replaces what a terminal would act on, or could not show. */
function printable(text: string): string {
  return text.replace(/[^\t\P{Cc}]|\p{Cs}/gu, "\ufffd");
}

/** White space as wide as `text` is in a terminal. */
function blank(text: string): string {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return text.replace(/\p{M}/gu, "").replace(wide, "  ").replace(/[^\t]/gu, " ");
}

/** How many columns of a terminal `text` takes. */
export function displayWidth(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : blank(text).length;
}

function renderNote({ message, place }: Note, paint: Painter): string {
  return `  ${paint("hint", "note:")} ${message} at ${renderLocation(place)}`;
}

/** The source line, the marker under it, and the place's own note. */
export function renderExcerpt(
  place: Place,
  paint: Painter = unpainted,
  severity: "error" | "warning" = "error",
): string {
  const { source, span } = place;
  const note = own(place, "note");
  const { line } = source.position(span.start);
  const whole = source.line(line);
  const start = Math.max(whole.start, span.start - CONTEXT);
  const end = Math.min(whole.end, span.start + CONTEXT);
  const cut = (from: number, to: number): string => printable(source.text.slice(from, to));
  const before = (start > whole.start ? "..." : "") + cut(start, span.start);
  const after = cut(span.start, end) + (end < whole.end ? "..." : "");
  const marker = "^".repeat(blank(cut(span.start, Math.min(span.end, end))).length || 1);
  const gutter = (label: string): string => paint("gutter", `  ${label} |`);
  return (
    `${gutter(String(line))} ${before}${after}`.trimEnd() +
    `\n${gutter(blank(String(line)))} ${blank(before)}${paint(severity, marker)}` +
    (note ? `\n${renderNote(note, paint)}` : "")
  );
}

/** The diagnostic as it goes to stderr, without a final newline. */
export function renderDiagnostic(
  diagnostic: Diagnostic<string>,
  paint: Painter = unpainted,
): string {
  const { code, message } = diagnostic;
  const [place, hint] = [own(diagnostic, "place"), own(diagnostic, "hint")];
  const severity = own(diagnostic, "severity") ?? "error";
  const title = `${paint(severity, `${severity}[${code}]`)}: ${message}`;
  const lines = place
    ? [`${renderLocation(place)}: ${title}`, renderExcerpt(place, paint, severity)]
    : [title];
  if (hint) lines.push(`  ${paint("hint", "hint:")} ${hint}`);
  for (const note of own(diagnostic, "notes") ?? []) lines.push(renderNote(note, paint));
  const context = own(diagnostic, "context");
  if (context) lines.push(`  ${paint("hint", "note:")} ${context}`);
  return lines.join("\n");
}

/** A piece of the user's text for a message: in backquotes, and cut short when long. */
export function quoted(text: string): string {
  return `\`${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}\``;
}

export function bySourceOrder(left: Diagnostic<string>, right: Diagnostic<string>): number {
  return (own(left, "place")?.span.start ?? 0) - (own(right, "place")?.span.start ?? 0);
}

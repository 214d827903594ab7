// Adds to the printed module what llvm-bindings cannot set: calling conventions, `musttail` and
// attributes. It changes only lines that name a function or one of our arrays; a program's own
// text is in others.

import type { Sanitizer } from "../options.js";
import { FRAME_SIZE, type Target } from "../targets.js";

/** Functions that make tail calls of each other have names with this prefix. */
const JUMPING_PREFIX = "gg.tail.";

/** Routines that are rarely called have names with this one. */
export const COLD_PREFIX = "gg.cold.";

/** The runtime's context, which starts with the free lists. */
export const CONTEXT = "gg";
/** The results that do not fit in registers. */
export const RESULTS = "gg.results";
export const STATICS = "gg_statics";

/** Each thread has its own of these. In an executable, that costs no more than a global. */
const PER_THREAD: readonly string[] = [CONTEXT, RESULTS, STATICS];

export function symbolFor(name: string, jumping: boolean): string {
  return (jumping ? JUMPING_PREFIX : "gg.fn.") + name;
}

function nameOf(symbol: string): string {
  return symbol.replace(/^gg\.(fn|tail)\./, "");
}

/** A call of this stands right before each call that must take no stack. */
export const TAIL_MARKER = "gg.musttail";

const ATTRIBUTES: Readonly<Record<string, string>> = {
  gg_raise: "cold noreturn",
  gg_fail_with: "cold noreturn",
  gg_checked_float: "cold",
  gg_allocate_slowly: "cold",
  gg_big_int: "cold",
  gg_big_float: "cold",
  gg_array_copy: "cold",
  gg_array_grow: "cold",
  gg_array_widen: "cold",
  gg_drop_number: "cold",
  [FRAME_SIZE]: "readnone willreturn",
  gg_power: "readnone willreturn",
  gg_compare_mixed: "readnone willreturn",
  gg_compare_strings: "readonly willreturn",
};

/** LLVM could turn endless recursion into an endless loop, where the language wants an error. */
const DEFINED = 'nounwind uwtable "disable-tail-calls"="true" "tune-cpu"="generic"';

/** With a space after it, unless it is C's. */
function conventionOf(name: string, { conventions: { jumping, cold } }: Target): string {
  if (name.startsWith(JUMPING_PREFIX)) return jumping && `${jumping} `;
  return name.startsWith(COLD_PREFIX) ? cold && `${cold} ` : "";
}

/**
 * LLVM is told to leave the functions that `untouched` names as they are, and to put those that
 * `sections` names in their sections.
 */
export function annotate(
  module: string,
  untouched: ReadonlySet<string>,
  sections: ReadonlyMap<string, string>,
  sanitizer: Sanitizer | undefined,
  target: Target,
): string {
  const attributesOf = (symbol: string): string => {
    const name = nameOf(symbol);
    if (untouched.has(name)) return "noinline optnone";
    if (name.startsWith(COLD_PREFIX)) return "noinline cold";
    // What is left are the routines that stand in for code in place.
    return name.startsWith("gg.") ? "noinline" : "";
  };
  const lines: string[] = [];
  let marked = false;
  for (const line of module.split("\n")) {
    const name = /^(?:define|declare| {2}(?:%\w+ = )?call) [^@]*@([\w.]+)\(/.exec(line)?.[1] ?? "";
    const convention = conventionOf(name, target);
    if (name === TAIL_MARKER) {
      marked = !line.startsWith("declare");
    } else if (name && line.startsWith("define")) {
      const section = sections.get(nameOf(name));
      const attributes = [
        DEFINED,
        attributesOf(name),
        sanitizer ? `sanitize_${sanitizer}` : "",
        section ? `section "${section}"` : "",
      ].join(" ");
      lines.push(
        line.replace(/^define (internal )?/, `$&${convention}`).replace(/\{$/, `${attributes} {`),
      );
    } else if (name.startsWith("gg") && line.startsWith("declare")) {
      lines.push(
        `${line.replace("declare ", `$&dso_local ${convention}`)} nounwind ${ATTRIBUTES[name] ?? ""}`,
      );
    } else if (line.startsWith("@gg")) {
      // Nothing comes from another file at run time, so addresses are constants.
      const isOwn = PER_THREAD.includes(line.slice(1, line.indexOf(" ")));
      const storage = `dso_local ${isOwn ? "thread_local(localexec) " : ""}`;
      lines.push(line.replace(/^(\S+ = (?:external )?)global /, `$1${storage}global `));
    } else {
      lines.push(
        name ? line.replace("call ", `${marked ? "musttail " : ""}call ${convention}`) : line,
      );
      marked = false;
    }
  }
  return lines.join("\n");
}

// Adds to the printed module what llvm-bindings cannot set: calling conventions, `musttail` and
// attributes. It changes only lines that name a function; a program's own text is in others.

/** Functions that make tail calls of each other have names with this prefix. */
export const JUMPING_PREFIX = "gg.tail.";

/** A call of this stands right before each call that must take no stack. */
export const TAIL_MARKER = "gg.musttail";

const ATTRIBUTES: Readonly<Record<string, string>> = {
  gg_fail: "cold noreturn",
  gg_fail_with: "cold noreturn",
  gg_checked_float: "cold",
  gg_allocate_slowly: "cold",
  gg_big_int: "cold",
  gg_big_float: "cold",
  gg_drop_number: "cold",
  gg_power: "readnone willreturn",
  gg_compare_mixed: "readnone willreturn",
  gg_compare_strings: "readonly willreturn",
};

export function annotate(module: string, sanitize: boolean): string {
  // LLVM could turn endless recursion into an endless loop, where the language wants an error.
  const defined = `nounwind uwtable ${sanitize ? "sanitize_address " : ""}"disable-tail-calls"="true"`;
  const lines: string[] = [];
  let marked = false;
  for (const line of module.split("\n")) {
    const name = /^(?:define|declare| {2}(?:%\d+ = )?call) [^@]*@([\w.]+)\(/.exec(line)?.[1] ?? "";
    const convention = name.startsWith(JUMPING_PREFIX) ? "tailcc " : "";
    if (name === TAIL_MARKER) {
      marked = !line.startsWith("declare");
    } else if (name && line.startsWith("define")) {
      lines.push(
        line.replace("internal ", `internal ${convention}`).replace(/ \{$/, ` ${defined} {`),
      );
    } else if (name.startsWith("gg_") && line.startsWith("declare")) {
      lines.push(`${line} nounwind ${ATTRIBUTES[name] ?? ""}`);
    } else {
      lines.push(
        convention ? line.replace("call ", `${marked ? "musttail " : ""}call tailcc `) : line,
      );
      marked = false;
    }
  }
  return lines.join("\n");
}

// Operators and paths that do not fit on a line. A line breaks before an operator.
import { displayWidth } from "../../gg/diagnostic.js";
import type { OperationSyntax, PathSyntax } from "../../gg/syntax.js";
import { partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { unbroken } from "./one-line.js";
import { INDENT, type Page } from "./page.js";
import { armsOf, canOpen, isConditional } from "./shapes.js";

/** How a bracket's items share lines: a condition with its value, or a subject with the bracket. */
export type Rows = "items" | "pairs" | "arms";

/** `after` is how many columns must follow on the last line. */
export interface Writer {
  readonly text: string;
  readonly page: Page;
  write(syntax: Syntax, after: number): void;
  writeIfFits(before: string, syntax: Syntax, after: number): boolean;
  bracket(syntax: Syntax, rows: Rows): void;
}

/** Several conditions have a row each. With one, each result has its own line. */
function conditional(
  writer: Writer,
  { operands }: OperationSyntax,
  indent: number,
  after: number,
): void {
  const { page } = writer;
  const isTable = operands.length > 3;
  const inside = page.indent + INDENT;
  operands.forEach((operand, index) => {
    if (index % 2 === 1) {
      if (isTable && writer.writeIfFits(" ? ", operand, 0)) return;
      page.newLine(isTable ? indent + INDENT : inside);
      page.write("? ");
    } else if (index > 0) {
      page.newLine(isTable ? indent : inside);
      page.write(": ");
    }
    writer.write(operand, index === operands.length - 1 ? after : 0);
  });
}

/** Each operator starts a line at `indent`. */
export function writeOperation(
  writer: Writer,
  syntax: OperationSyntax,
  indent: number,
  after: number,
): void {
  if (isConditional(syntax)) {
    conditional(writer, syntax, indent, after);
    return;
  }
  const { page } = writer;
  const { operands, operators } = syntax;
  writer.write(operands[0], 0);
  operators.forEach(({ spelling }, index) => {
    const operand = operands[index + 1];
    // A lone list or record opens where it stands, as in `x in [`.
    const isData = operators.length === 1 && /^(list|record)$/.test(operand.kind);
    if (isData && canOpen(operand) && page.room >= ` ${spelling} [`.length) page.write(" ");
    else page.newLine(indent);
    page.write(`${spelling} `);
    writer.write(operand, index === operators.length - 1 ? after : 0);
  });
}

/** No space may stand before a step, so only the brackets of a path can open. */
export function writePath(writer: Writer, path: PathSyntax, after: number): void {
  const parts = partsOf(path);
  const following = parts.map(() => after);
  for (let at = parts.length - 1; at > 0; at--) {
    const part = parts[at];
    following[at - 1] = canOpen(part)
      ? 1
      : following[at] + displayWidth(unbroken(part, writer.text));
  }
  const arms = armsOf(path);
  parts.forEach((part, index) => {
    if (part === arms) writer.bracket(part, "arms");
    else writer.write(part, following[index]);
  });
}

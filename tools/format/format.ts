// The one layout of Ginger source. What fits stays on a line; what does not is opened from the
// outside in, and a bracket's contents are indented from the line that opens it.
import { displayWidth } from "../../gg/diagnostic.js";
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import { findStarSlips } from "../../gg/star-slips.js";
import type { ArrowSyntax, BindingSyntax, ChainSyntax, FormulaSyntax } from "../../gg/syntax.js";
import { applies, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { lineEnd, skipBlanks } from "../../gg/tokens.js";
import { type Rows, type Writer, writeOperation, writePath } from "./formulas.js";
import { type Gap, readGap } from "./gaps.js";
import { oneLine, spellPrefix, unbroken } from "./one-line.js";
import { INDENT, Page, WIDTH } from "./page.js";
import {
  armsOf,
  type Brackets,
  bracketsOf,
  canOpen,
  hugs,
  isListOfShortLiterals,
  isSmall,
  isTable,
  isToken,
} from "./shapes.js";

class Formatter implements Writer {
  readonly text: string;
  readonly page: Page;
  private inFormula: boolean = false;
  /** Where each `*` stands that was probably meant to multiply. */
  private slips: ReadonlySet<number> = new Set();

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.page = new Page(source.name);
  }

  file(): string {
    const { text, page } = this;
    const graph = parseFile(this.source);
    if (this.source.notation === "formula") return this.bareFormula(graph.bindings[0].edge);
    this.slips = new Set(findStarSlips(graph, this.source).map(({ start }) => start));
    const start = text.startsWith("#!") ? lineEnd(text, 0) : 0;
    page.write(text.slice(0, start).trimEnd());
    const header = readGap(text, start, graph.start);
    this.comments(header, 0);
    page.newLine(0, header.blankLine);
    if (graph.bindings.length > 0) this.bracket(graph);
    else this.write(graph, 0);
    this.comments(readGap(text, graph.end, text.length), 0);
    return page.finish();
  }

  private bareFormula(syntax: Syntax): string {
    this.inFormula = true;
    this.write(syntax.kind === "formula" ? syntax.body : syntax, 0);
    return this.page.finish();
  }

  write(syntax: Syntax, after: number): void {
    const { page, text } = this;
    if (isToken(syntax) || syntax.kind === "template") page.write(unbroken(syntax, text));
    else if (!this.writeIfFits("", syntax, after)) this.open(syntax, after);
  }

  private open(syntax: Syntax, after: number): void {
    const { page, text } = this;
    if (syntax.kind === "binding") this.binding(syntax, after);
    else if (syntax.kind === "chain") this.chain(syntax, after);
    else if (syntax.kind === "arrow") this.arrow(syntax, after);
    else if (syntax.kind === "formula") this.formula(syntax, after);
    else if (syntax.kind === "path") writePath(this, syntax, after);
    else if (syntax.kind === "operation") writeOperation(this, syntax, page.indent + INDENT, after);
    else if (syntax.kind === "prefix") {
      page.write(spellPrefix(syntax, text));
      this.write(syntax.operand, after);
    } else if (syntax.kind === "unquote") {
      page.write("~");
      this.write(syntax.value, after);
    } else if (syntax.kind === "spread") {
      page.write("...");
      this.follow(syntax.start, syntax.value, page.indent + INDENT, after, "");
    } else if (syntax.kind === "field") {
      const { label, value } = syntax;
      if (label) {
        page.write(`${unbroken(label, text)}:`);
        this.follow(label.end, value, page.indent + INDENT, after);
      } else this.write(value, after);
    } else this.bracket(syntax);
  }

  writeIfFits(before: string, syntax: Syntax, after: number): boolean {
    const line = oneLine(syntax, this.text, this.page.room - before.length - after);
    if (line !== undefined) this.page.write(before + line);
    return line !== undefined;
  }

  /** A new line must follow. `opening` drops a blank line before the first of them. */
  private comments({ comments }: Gap, indent: number, opening: boolean = false): void {
    const first = opening && comments.find(({ trailing }) => !trailing);
    for (const comment of comments) {
      if (comment.trailing) this.page.write(" ");
      else this.page.newLine(indent, comment.afterBlankLine && comment !== first);
      this.page.write(comment.text);
    }
  }

  private binding({ pattern, edge }: BindingSyntax, after: number): void {
    const { page } = this;
    const inside = page.indent + INDENT;
    this.write(pattern, " = (".length);
    page.write(" =");
    this.follow(pattern.end, edge, inside, after);
  }

  /** Writes the comments from `from` on, and then `syntax`: on this line if it can start there. */
  private follow(
    from: number,
    syntax: Syntax,
    inside: number,
    after: number,
    space: string = " ",
  ): void {
    const { page } = this;
    const gap = readGap(this.text, from, syntax.start);
    this.comments(gap, inside, true);
    if (gap.comments.length > 0 || this.wraps(syntax, 1, after, inside)) {
      page.newLine(inside);
      this.writeAlone(syntax, after);
    } else if (syntax.kind !== "operation") {
      page.write(space);
      this.write(syntax, after);
    } else if (!this.writeIfFits(space, syntax, after)) {
      page.newLine(inside);
      this.writeAlone(syntax, after);
    }
  }

  /** Where nothing else has this indentation, operators need none of their own. */
  private writeAlone(syntax: Syntax, after: number): void {
    if (syntax.kind !== "operation") this.write(syntax, after);
    else if (!this.writeIfFits("", syntax, after))
      writeOperation(this, syntax, this.page.indent, after);
  }

  /** How many columns it takes up to the first place where a line can end. */
  private startWidth(syntax: Syntax, after: number): number {
    if (!canOpen(syntax)) return displayWidth(unbroken(syntax, this.text)) + after;
    if (syntax.kind === "chain") return this.startWidth(syntax.carried[0], " < (".length);
    if (syntax.kind === "arrow") return this.startWidth(syntax.pattern, " =>".length);
    return bracketsOf(syntax)?.open.length ?? this.startWidth(partsOf(syntax)[0], 1);
  }

  /** Whether the start of `syntax` overruns this line, but would not overrun a new one. */
  private wraps(syntax: Syntax, before: number, after: number, indent: number): boolean {
    const width = this.startWidth(syntax, after);
    return before + width > this.page.room && indent + before - 1 + width <= WIDTH;
  }

  private arrow({ pattern, guard, body }: ArrowSyntax, after: number): void {
    const { page, text } = this;
    const inside = page.indent + INDENT;
    this.write(pattern, " =>".length);
    if (guard) {
      const gap = readGap(text, pattern.end, guard.start);
      if (gap.comments.length > 0 || !this.writeIfFits(" if ", guard, " =>".length)) {
        this.comments(gap, inside, true);
        page.newLine(inside);
        page.write("if ");
        this.write(guard, " =>".length);
      }
    }
    page.write(" =>");
    const { end } = guard ?? pattern;
    if (readGap(text, end, body.start).comments.length === 0) {
      if (this.writeIfFits(" ", body, after)) return;
      // A body that is whole on the next line reads better there than opened on this one.
      const line = oneLine(body, text, WIDTH - inside - after);
      if (line !== undefined) {
        page.newLine(inside);
        page.write(line);
        return;
      }
    }
    this.follow(end, body, inside, after);
  }

  private formula({ body }: FormulaSyntax, after: number): void {
    const { page, text } = this;
    const outside = page.indent;
    const inside = outside + INDENT;
    this.inFormula = true;
    page.write("$(");
    const opens = hugs(body) && oneLine(body, text, WIDTH - inside) === undefined;
    if (opens && this.startWidth(body, 0) <= page.room) {
      this.write(body, after + 1);
    } else {
      page.newLine(inside);
      this.writeAlone(body, 0);
      page.newLine(outside);
    }
    page.write(")");
    this.inFormula = false;
  }

  private chain(chain: ChainSyntax, after: number): void {
    const { page } = this;
    const { operand } = chain;
    const inside = page.indent + INDENT;
    const links = partsOf(chain);
    links.forEach((link, index) => {
      // A function stays with the bracket that opens its argument.
      const opensNext = links[index + 1] === operand && canOpen(operand);
      const following = link === operand ? after : opensNext ? " < (".length : 0;
      if (index > 0) {
        const gap = readGap(this.text, links[index - 1].end, link.start);
        this.comments(gap, inside, true);
        if (gap.comments.length > 0 || this.wraps(link, 3, following, inside)) page.newLine(inside);
        else page.write(" ");
        page.write("< ");
      }
      if (link === armsOf(chain)) {
        this.bracket(link, "arms");
      } else if (link !== operand || operand.kind !== "tuple" || !applies(chain, "!if")) {
        this.write(link, following);
      } else if (isTable(chain) || !this.writeIfFits("", link, after)) {
        this.bracket(link, "pairs");
      }
    });
  }

  /** Gives where the next gap starts. A separator before a `*` slip would hide it for good. */
  private endItem(item: Syntax, separator: string, indent: number, isLast: boolean): number {
    const { page, text } = this;
    const star = skipBlanks(text, item.end);
    if (!this.slips.has(star)) {
      page.write(separator);
      return item.end;
    }
    const end = lineEnd(text, star);
    page.write(` ${text.slice(star, end).trimEnd()}`);
    // A record of one bare name needs its comma.
    if (!isLast || (item.kind === "field" && !item.label)) {
      page.newLine(indent);
      page.write(separator);
    }
    return end;
  }

  /** Opens a bracket over several lines. */
  bracket(syntax: Syntax, rows: Rows = "items"): void {
    const { page, text } = this;
    const { open, separator, close } = bracketsOf(syntax) as Brackets;
    const items = partsOf(syntax);
    const inPairs = rows === "pairs";
    // In a formula, a bracket that only groups or indexes is no list that could grow.
    const isLone = this.inFormula && items.length === 1 && /^(tuple|index)$/.test(syntax.kind);
    const outside = page.indent;
    let written = syntax.start + 1;
    const fills = isListOfShortLiterals(syntax, text);
    page.write(open);
    items.forEach((item, index) => {
      const gap = readGap(text, written, item.start);
      const isValue = inPairs && index % 2 === 1;
      const indent = outside + (isValue ? 2 * INDENT : INDENT);
      const opening = index === 0 && gap.comments.every(({ trailing }) => trailing);
      const blankLine = gap.blankLine && !opening && !isValue;
      const mayShare = inPairs
        ? isValue
        : fills
          ? index > 0
          : isSmall(item) && isSmall(items[index - 1]);
      const isSubject = rows === "arms" && index === 0;
      const stays = (mayShare || isSubject) && !blankLine && gap.comments.length === 0;
      if (!stays || !this.writeIfFits(isSubject ? "" : " ", item, 1)) {
        this.comments(gap, indent, index === 0);
        page.newLine(indent, blankLine);
        if (isLone) this.writeAlone(item, 0);
        else this.write(item, 1);
      }
      written = this.endItem(item, isLone ? "" : separator, indent, index === items.length - 1);
    });
    const last = readGap(text, written, syntax.end - 1);
    this.comments(last, outside + INDENT, items.length === 0);
    if (items.length > 0 || last.comments.length > 0) page.newLine(outside);
    page.write(close);
  }
}

/** The text in its canonical layout. Throws a `GingerError` if it does not parse. */
export function format(source: Source): string {
  return new Formatter(source).file();
}

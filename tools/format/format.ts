// The one layout of Ginger source. What fits stays on a line; what does not is opened from the
// outside in, and a bracket's contents are indented from the line that opens it.
import { displayWidth } from "../../gg/diagnostic.js";
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import { findStarSlips } from "../../gg/star-slips.js";
import type { BindingSyntax, ChainSyntax } from "../../gg/syntax.js";
import { applies, isBinding, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { lineEnd, skipBlanks } from "../../gg/tokens.js";
import { type Gap, readGap } from "./gaps.js";
import { isTable, oneLine, type Punctuation, punctuationOf } from "./one-line.js";
import { INDENT, Page, WIDTH } from "./page.js";

const SHORT_TOKEN = 10;

/** Numbers and short tokens share a line with their like, where other items take one each. */
function isSmall(syntax: Syntax | undefined): boolean {
  if (!syntax || isBinding(syntax) || punctuationOf(syntax)) return false;
  return (
    syntax.kind === "int" || syntax.kind === "float" || syntax.end - syntax.start <= SHORT_TOKEN
  );
}

/** Three of these fit on a line. */
const SHORT_LITERAL = 22;

/** A list of nothing but short literals is data, and fills its lines. */
function isListOfShortLiterals(syntax: Syntax, text: string): boolean {
  if (isBinding(syntax) || syntax.kind !== "list") return false;
  return syntax.elements.every((item) => {
    if (item.kind === "string")
      return displayWidth(text.slice(item.start, item.end)) <= SHORT_LITERAL;
    if (item.kind === "quote") return item.end - item.start <= SHORT_LITERAL;
    return punctuationOf(item) ? !canOpen(item) : isSmall(item);
  });
}

/** Whether it has parts that can go on lines of their own. */
function canOpen(syntax: Syntax): boolean {
  return partsOf(syntax).length > 0;
}

class Formatter {
  private readonly text: string;
  private readonly page: Page;
  /** Where each `*` stands that was probably meant to multiply. */
  private slips: ReadonlySet<number> = new Set();

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.page = new Page(source.name);
  }

  file(): string {
    const { text, page } = this;
    const graph = parseFile(this.source);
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

  /** `after` is how many columns must follow on the last line. */
  private write(syntax: Syntax, after: number): void {
    if (!punctuationOf(syntax)) this.page.write(this.text.slice(syntax.start, syntax.end));
    else if (this.writeIfFits("", syntax, after)) return;
    else if (isBinding(syntax)) this.binding(syntax, after);
    else if (syntax.kind === "chain") this.chain(syntax, after);
    else this.bracket(syntax);
  }

  private writeIfFits(before: string, syntax: Syntax, after: number): boolean {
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
    const gap = readGap(this.text, pattern.end, edge.start);
    this.comments(gap, inside, true);
    const head = edge.kind === "chain" ? edge.carried[0] : edge;
    const wraps = this.wraps(head, 1, head === edge ? after : " < (".length, inside);
    if (gap.comments.length > 0 || wraps) page.newLine(inside);
    else page.write(" ");
    this.write(edge, after);
  }

  /** Whether the start of `syntax` overruns this line, but would not overrun a new one. */
  private wraps(syntax: Syntax, before: number, after: number, indent: number): boolean {
    const whole = punctuationOf(syntax) ? "()" : this.text.slice(syntax.start, syntax.end);
    const width = canOpen(syntax) ? 1 : displayWidth(whole) + after;
    return before + width > this.page.room && indent + before - 1 + width <= WIDTH;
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
      if (link !== operand || operand.kind !== "tuple" || !applies(chain, "!if")) {
        this.write(link, following);
      } else if (isTable(chain) || !this.writeIfFits("", link, after)) {
        this.bracket(link, true);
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
    if (!isLast) {
      page.newLine(indent);
      page.write(separator);
    }
    return end;
  }

  /** Opens a bracket over several lines. `inPairs` keeps each condition with its value. */
  private bracket(syntax: Syntax, inPairs: boolean = false): void {
    const { page, text } = this;
    const { open, separator, close } = punctuationOf(syntax) as Punctuation;
    const items = partsOf(syntax);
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
      if (!mayShare || blankLine || gap.comments.length > 0 || !this.writeIfFits(" ", item, 1)) {
        this.comments(gap, indent, index === 0);
        page.newLine(indent, blankLine);
        this.write(item, 1);
      }
      written = this.endItem(item, separator, indent, index === items.length - 1);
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

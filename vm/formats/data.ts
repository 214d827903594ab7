// Reads a value in its printed form: a command-line VALUE, or stdin with `--input gg`.
import { MAP, SET } from "../../core/contract/kinds.js";
import { resolveProgram } from "../../core/front-end.js";
import { type Diagnostic, quoted, renderLocation } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { MAX_SOURCE_SIZE } from "../../gg/limits.js";
import { parseEdge } from "../../gg/parse.js";
import { Source, type Span } from "../../gg/source.js";
import type { ChainSyntax, EdgeSyntax, NameSyntax } from "../../gg/syntax.js";
import { badInput } from "../runtime/control/failure.js";
import { willAllocate } from "../runtime/control/memory-use.js";
import { arrayOf } from "../runtime/lists.js";
import { put } from "../runtime/maps/tree.js";
import { floatOf, intOf } from "../runtime/numbers.js";
import { textOf } from "../runtime/text/strings.js";
import {
  ArrayVersion,
  InternedName,
  Keyed,
  List,
  listOf,
  type RuntimeValue,
  type Tree,
  tupleOf,
} from "../runtime/values.js";
import { Linker } from "../tiers/linker.js";

class DataReader {
  constructor(
    private readonly source: Source,
    private readonly takesGraphs: boolean,
  ) {}

  value(syntax: EdgeSyntax): RuntimeValue {
    switch (syntax.kind) {
      case "int":
        if (this.source.text.slice(syntax.start, syntax.end).includes("x")) break;
        return intOf(syntax.value);
      case "float":
        return floatOf(syntax.value);
      case "string":
        return textOf(syntax.value);
      case "name":
        if (syntax.name === "!true" || syntax.name === "!false") return syntax.name === "!true";
        return this.name(syntax);
      case "quote":
        return this.name(syntax.name);
      case "tuple":
        return tupleOf(syntax.elements.map((element) => this.value(element)));
      case "list":
        return listOf(syntax.elements.map((element) => this.value(element)));
      case "chain":
        return this.keyed(syntax);
      case "graph":
        return this.graph(syntax);
      case "path":
        return this.refuse(syntax, "a name cannot hold a `.`");
    }
    return this.refuse(syntax, "data is written in its printed form, with no shorthand");
  }

  private refuse(span: Span, message: string): never {
    throw new GingerError({ code: "input", message, place: { source: this.source, span } });
  }

  private name(syntax: NameSyntax): RuntimeValue {
    if (syntax.name.startsWith("!")) this.refuse(syntax, `${quoted(syntax.name)} is not data`);
    return InternedName.of(syntax.name);
  }

  private keyed(syntax: ChainSyntax): RuntimeValue {
    const [maker, ...others] = syntax.carried;
    const name = maker.kind === "name" && others.length === 0 ? maker.name : "";
    const list = ["!toSet", "!toMap", "!toArray"].includes(name)
      ? this.value(syntax.operand)
      : undefined;
    if (!(list instanceof List)) {
      this.refuse(
        syntax,
        "the only calls in data are `!toSet`, `!toMap` and `!toArray` of `[...]`",
      );
    }
    if (name === "!toArray") return new ArrayVersion(arrayOf(list));
    let tree: Tree = null;
    for (const element of arrayOf(list)) {
      const entry = name === "!toSet" ? [element, null] : element;
      if (!Array.isArray(entry) || entry.length !== 2) {
        this.refuse(syntax, "`!toMap` needs (key, value) pairs");
      }
      tree = put(tree, entry[0], entry[1]);
    }
    return new Keyed(name === "!toSet" ? SET : MAP, tree);
  }

  private graph(span: Span): RuntimeValue {
    if (!this.takesGraphs) this.refuse(span, "a graph is not data");
    const { name, text } = this.source;
    return new Linker(resolveProgram(new Source(name, text.slice(span.start, span.end)))).main();
  }
}

const TEXT_HINT = `text needs double quotes that reach Ginger, as in '"some text"', or \`--input args\``;

function asInputError({ code, message, place }: Diagnostic, name: string): never {
  const where = place ? renderLocation(place) : name;
  return badInput(`${where}: not a value: ${message}`, code === "limit" ? undefined : TEXT_HINT);
}

/** A part's syntax measures 90 bytes in Node 20, and its value and its list's cell take the rest. */
const BYTES_PER_PART = 160;

/** Counts the signs outside strings that lead to another element, operand or binding. */
function countParts(text: string): number {
  let [count, inString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"' || character === "\n") inString = character === '"' && !inString;
    else if (inString) at += Number(character === "\\");
    else if (",([<=".includes(character)) count++;
  }
  return count;
}

/** `name` is what errors call the text. Every problem with it is an `input` error. */
export function readData(text: string, name: string, takesGraphs: boolean): RuntimeValue {
  // Nothing watches the memory while the parser runs. It refuses a longer text at once.
  if (text.length <= MAX_SOURCE_SIZE) willAllocate(countParts(text) * BYTES_PER_PART);
  // A source drops one byte-order mark, but in data a mark is a stray character.
  const source = new Source(name, `\ufeff${text}`);
  try {
    return new DataReader(source, takesGraphs).value(parseEdge(source));
  } catch (thrown) {
    if (thrown instanceof GingerError) asInputError(thrown.diagnostics[0], name);
    throw thrown;
  }
}

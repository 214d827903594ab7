// A JSON reader that keeps ints exact over all 64 bits, which `JSON.parse` cannot.
import { MAX_JSON_NESTING } from "../../core/modes.js";
import { pay } from "../runtime/budget.js";
import { badInput, fail } from "../runtime/failure.js";
import { MapBuilder } from "../runtime/maps.js";
import { floatOf, parseNumber } from "../runtime/numbers.js";
import { textOf } from "../runtime/strings.js";
import { listOf, type RuntimeValue, type Text } from "../runtime/values.js";

const NUMBER: RegExp = /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/y;
const WORDS: readonly (readonly [string, RuntimeValue])[] = [
  ["true", true],
  ["false", false],
  ["null", null],
];

/** An array or an object that has not been closed yet. */
interface Open {
  readonly parts: RuntimeValue[] | MapBuilder;
  key: Text;
}

/** Ends the reading. Finding the line and column is left to whoever reports it. */
class Refusal {
  constructor(
    readonly at: number,
    readonly problem: string,
  ) {}

  describe(text: string, firstLine: number): string {
    let [line, column] = [firstLine, 1];
    for (const character of text.slice(0, this.at)) {
      if (character === "\n") line++;
      column = character === "\n" ? 1 : column + 1;
    }
    return `not valid JSON at line ${line}, column ${column}: ${this.problem}`;
  }
}

class JsonReader {
  private at: number = 0;

  constructor(
    private readonly text: string,
    /** The steps that each value pays. */
    private readonly cost: number,
  ) {}

  document(): RuntimeValue {
    const open: Open[] = [];
    for (;;) {
      pay(this.cost);
      let value = this.valueOrOpening(open);
      while (value !== undefined) {
        if (open.length === 0) return this.peek() === "" ? value : this.expected("the end");
        value = this.afterElement(open, value);
      }
    }
  }

  private refuse(problem: string): never {
    throw new Refusal(this.at, problem);
  }

  private expected(what: string): never {
    return this.refuse(`expected ${what}`);
  }

  /** The next character after white space; none at the end. */
  private peek(): string {
    for (; ; this.at++) {
      const unit = this.text.charCodeAt(this.at);
      if (unit !== 32 && unit !== 10 && unit !== 13 && unit !== 9) return this.text.charAt(this.at);
    }
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  /** Gives nothing if it opened an array or object that has elements to come. */
  private valueOrOpening(open: Open[]): RuntimeValue | undefined {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first !== "[" && first !== "{") return this.scalar();
    if (open.length >= MAX_JSON_NESTING) {
      this.refuse(`more than ${MAX_JSON_NESTING} brackets stand inside each other`);
    }
    this.at++;
    if (first === "[") {
      if (this.accept("]")) return listOf([]);
      open.push({ parts: [], key: "" });
    } else {
      if (this.accept("}")) return new MapBuilder().finish();
      open.push({ parts: new MapBuilder(), key: this.key() });
    }
    return undefined;
  }

  /** Gives the innermost array or object if `element` was its last. */
  private afterElement(open: Open[], element: RuntimeValue): RuntimeValue | undefined {
    const top = open[open.length - 1];
    const { parts } = top;
    const isArray = Array.isArray(parts);
    if (isArray) parts.push(element);
    else parts.add(top.key, element);
    if (this.accept(",")) {
      if (!isArray) top.key = this.key();
      return undefined;
    }
    const close = isArray ? "]" : "}";
    if (!this.accept(close)) this.expected(`\`,\` or \`${close}\``);
    open.pop();
    return isArray ? listOf(parts) : parts.finish();
  }

  private key(): Text {
    const key = this.peek() === '"' ? this.string() : this.expected("a key in double quotes");
    return this.accept(":") ? key : this.expected("`:`");
  }

  private scalar(): RuntimeValue {
    NUMBER.lastIndex = this.at;
    const spelling = NUMBER.exec(this.text)?.[0];
    if (spelling) {
      if (!Number.isFinite(Number(spelling))) this.refuse("the number is too large for a float");
      this.at += spelling.length;
      return parseNumber(spelling) ?? floatOf(Number(spelling));
    }
    const [word, value] =
      WORDS.find(([known]) => this.text.startsWith(known, this.at)) ?? this.expected("a value");
    this.at += word.length;
    return value;
  }

  private string(): Text {
    const { text, at: start } = this;
    let escaped = false;
    let end = start + 1;
    for (let unit = text.charCodeAt(end); unit !== 34; unit = text.charCodeAt(++end)) {
      if (!(unit >= 32)) this.refuse("the string has a control character, or no closing quote");
      if (unit !== 92) continue;
      escaped = true;
      end++;
    }
    const value = escaped ? this.unescape(text.slice(start, end + 1)) : text.slice(start + 1, end);
    this.at = end + 1;
    return textOf(value);
  }

  private unescape(literal: string): string {
    let value: string;
    try {
      value = JSON.parse(literal);
    } catch {
      this.refuse("the string has an unknown escape");
    }
    return /[\ud800-\udfff]/u.test(value)
      ? this.refuse("the string has half of a surrogate pair")
      : value;
  }
}

function attempt(text: string, cost: number): RuntimeValue | Refusal {
  try {
    return new JsonReader(text, cost).document();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

/** `firstLine` is the line of stdin on which `text` starts. */
export function readJson(text: string, firstLine: number = 1): RuntimeValue {
  const value = attempt(text, 0);
  return value instanceof Refusal ? badInput(`stdin is ${value.describe(text, firstLine)}`) : value;
}

export function parseJson(text: string, fallback: RuntimeValue | undefined): RuntimeValue {
  const value = attempt(text, 1);
  if (!(value instanceof Refusal)) return value;
  if (fallback !== undefined) return fallback;
  return fail({ code: "range", text: `the string is ${value.describe(text, 1)}` });
}

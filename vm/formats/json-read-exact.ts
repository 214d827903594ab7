// The exact JSON reader, which decides what is valid and names each mistake. It keeps all 64 bits
// of an int, which `JSON.parse` cannot.
import {
  type InputMessage,
  JSON_PROBLEMS,
  MAX_JSON_NESTING,
  worded,
} from "../../core/contract/input-messages.js";
import { pay } from "../runtime/control/budget.js";
import { fail } from "../runtime/control/failure.js";
import { MapBuilder } from "../runtime/maps/map-builder.js";
import { floatOf, parseNumber } from "../runtime/numbers.js";
import { textOf, unitsOf } from "../runtime/text/strings.js";
import { List, NIL, type RuntimeValue, type Text } from "../runtime/values.js";

const NUMBER: RegExp = /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?/y;
const WORD: RegExp = /true|false|null|(NaN|[-+]?Infinity)/y;
const LONE_SURROGATE: RegExp = /\p{Cs}/u;

/** How many rounded integers are noted. Only the first that the program reads gets a warning. */
const MOST_ROUNDINGS = 100;

/** An array or an object that has not been closed yet. */
interface Open {
  /** Only an object has one. */
  readonly map: MapBuilder | false;
  /** An array's list grows in place from this spare cell, as far as `last`. */
  readonly before: List;
  last: List;
  key: Text;
}

export interface Dialect {
  /** Is told of the values and the units of text that are about to be built. It may end the run. */
  readonly pay: (values: number, units?: number) => void;
  /** Under `--lenient`. Its `repair` replaces the halves of surrogate pairs in a string. */
  readonly lenient: { repair(text: string): string } | null;
  /** Whether an integer past 64 bits is a string. */
  readonly keepsDigits: boolean;
}

/** Ends the reading. Finding the line and column is left to whoever reports it. */
export class Refusal {
  constructor(
    readonly at: number,
    readonly problem: InputMessage,
  ) {}
}

/** An integer that became a float. In its `path`, an array's element has `false` for a key. */
interface Rounding {
  readonly at: number;
  readonly path: readonly (string | false)[];
}

export class ExactJsonReader {
  readonly rounded: Rounding[] = [];

  constructor(
    private readonly text: string,
    public at: number,
    private readonly dialect: Dialect,
  ) {}

  /** The next document, or nothing at the end of the text. */
  next(): RuntimeValue | Refusal | undefined {
    return attempt(() => (this.peek() === "" ? undefined : this.document()));
  }

  /** What is wrong if the text does not end here. */
  end(): Refusal | undefined {
    return attempt(() => (this.peek() === "" ? undefined : this.refuse(JSON_PROBLEMS.end)));
  }

  private document(): RuntimeValue {
    const open: Open[] = [];
    for (;;) {
      this.dialect.pay(1);
      let value = this.valueOrOpening(open);
      while (value !== undefined) {
        if (open.length === 0) return value;
        value = this.afterElement(open, value);
      }
    }
  }

  private refuse(problem: InputMessage): never {
    throw new Refusal(this.at, problem);
  }

  /** The next character after white space; none at the end. */
  private peek(): string {
    for (; ; this.at++) {
      const unit = this.text.charCodeAt(this.at);
      if (unit === 47 && this.passComment()) this.at--;
      else if (unit !== 32 && unit !== 10 && unit !== 13 && unit !== 9)
        return this.text.charAt(this.at);
    }
  }

  private passComment(): boolean {
    const { text, at } = this;
    const second = text[at + 1];
    if (second !== "/" && second !== "*") return false;
    if (!this.dialect.lenient) this.refuse(JSON_PROBLEMS.comment);
    if (second === "/") {
      while (!"\r\n".includes(text.charAt(this.at))) this.at++;
      return true;
    }
    const close = text.indexOf("*/", at + 2);
    this.at = close < 0 ? text.length : close + 2;
    return close >= 0 || this.refuse(JSON_PROBLEMS.openComment);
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
    if (first !== "[" && first !== "{") return this.scalar(open);
    if (open.length >= MAX_JSON_NESTING) {
      this.refuse(worded(JSON_PROBLEMS.nesting, MAX_JSON_NESTING));
    }
    this.at++;
    const map = first === "{" && new MapBuilder();
    if (this.accept(map ? "}" : "]")) return map ? map.finish() : NIL;
    const last = new List(null, NIL);
    open.push({ map, key: map ? this.key() : "", before: last, last });
    return undefined;
  }

  /** Gives the innermost array or object if `element` was its last. */
  private afterElement(open: Open[], element: RuntimeValue): RuntimeValue | undefined {
    const top = open[open.length - 1];
    const { map, last } = top;
    if (map) map.add(top.key, element);
    else top.last = last.tail = new List(element, NIL);
    const close = map ? "}" : "]";
    if (this.accept(",")) {
      if (this.peek() !== close) {
        if (map) top.key = this.key();
        return undefined;
      }
      if (!this.dialect.lenient) this.refuse(JSON_PROBLEMS.trailingComma);
    }
    if (!this.accept(close)) this.refuse(map ? JSON_PROBLEMS.inObject : JSON_PROBLEMS.inArray);
    open.pop();
    return map ? map.finish() : (top.before.tail as List);
  }

  private key(): Text {
    const key = this.peek() === '"' ? this.string() : this.refuse(JSON_PROBLEMS.key);
    return this.accept(":") ? key : this.refuse(JSON_PROBLEMS.colon);
  }

  private scalar(open: readonly Open[]): RuntimeValue {
    const { text, at, dialect } = this;
    NUMBER.lastIndex = at;
    const spelling = NUMBER.exec(text)?.[0];
    if (!spelling) return this.word();
    const exact = parseNumber(spelling);
    const isDigits = exact === undefined && dialect.keepsDigits && !/[.eE]/.test(spelling);
    if (!isDigits && !Number.isFinite(Number(spelling))) this.refuse(JSON_PROBLEMS.hugeNumber);
    this.at += spelling.length;
    if (exact !== undefined || isDigits) return exact ?? spelling;
    if (this.rounded.length < MOST_ROUNDINGS) {
      const path = open.map(({ map, key }) => map && unitsOf(key));
      this.rounded.push({ at, path });
    }
    return floatOf(Number(spelling));
  }

  private word(): RuntimeValue {
    WORD.lastIndex = this.at;
    const [word, notFinite] = WORD.exec(this.text) ?? this.refuse(JSON_PROBLEMS.value);
    if (notFinite && !this.dialect.lenient) this.refuse(JSON_PROBLEMS.notFinite);
    this.at += word.length;
    return notFinite || word === "null" ? null : word === "true";
  }

  private string(): Text {
    const { text, at: start } = this;
    let escaped = false;
    let end = start + 1;
    for (let unit = text.charCodeAt(end); unit !== 34; unit = text.charCodeAt(++end)) {
      if (!(unit >= 32)) this.refuse(JSON_PROBLEMS.openString);
      if (unit !== 92) continue;
      escaped = true;
      // No escape hides a control character, so a string never spans lines.
      if (text.charCodeAt(end + 1) >= 32) end++;
    }
    const value = escaped ? this.unescape(text.slice(start, end + 1)) : text.slice(start + 1, end);
    this.at = end + 1;
    return textOf(value);
  }

  private unescape(literal: string): string {
    let value: string;
    this.dialect.pay(0, literal.length);
    try {
      value = JSON.parse(literal);
    } catch {
      this.refuse(JSON_PROBLEMS.escape);
    }
    if (!LONE_SURROGATE.test(value)) return value;
    return this.dialect.lenient?.repair(value) ?? this.refuse(JSON_PROBLEMS.surrogate);
  }
}

function attempt<T>(read: () => T): T | Refusal {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

export function parseJson(text: string, fallback: RuntimeValue | undefined): RuntimeValue {
  const reader = new ExactJsonReader(text, 0, { pay, lenient: null, keepsDigits: false });
  const first = reader.next();
  let value = first === undefined ? new Refusal(text.length, JSON_PROBLEMS.value) : first;
  if (!(value instanceof Refusal)) value = reader.end() ?? value;
  if (!(value instanceof Refusal)) return value;
  if (fallback !== undefined) return fallback;
  let [line, column] = [1, 1];
  for (const character of text.slice(0, value.at)) {
    if (character === "\n") line++;
    column = character === "\n" ? 1 : column + 1;
  }
  return fail({
    code: "range",
    text: `the string is not valid JSON at line ${line}, column ${column}: ${value.problem.text}`,
  });
}

// The evaluator's calls of C, through koffi. Only `--link` loads that package.
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Koffi from "koffi";
import { type CType, declaration, type Extern, resultFault } from "../../core/contract/externs.js";
import { GingerError } from "../../gg/error.js";
import { errorCode, reasonOf } from "../../system/file-errors.js";
import { cannotLink, libraryOf, readLibrary } from "../../system/shared-libraries.js";
import type { CFunctions } from "../../vm/runtime/control/budget.js";
import { fail } from "../../vm/runtime/control/failure.js";
import { floatOf, intOf, type Numeric, toDouble } from "../../vm/runtime/numbers.js";
import { paidUnits, textOf } from "../../vm/runtime/text/strings.js";
import type { RuntimeValue, Text } from "../../vm/runtime/values.js";

/** The usual stack of a C program. */
const STACK_BYTES: number = 8 << 20;

/** Beside Ginger, or else in the current project, which the hint installs it in. */
function loadKoffi(): typeof Koffi {
  let reason = "is not installed";
  for (const from of [import.meta.url, join(process.cwd(), "index.js")]) {
    try {
      return createRequire(from)("koffi");
    } catch (thrown) {
      if (errorCode(thrown) !== "MODULE_NOT_FOUND") reason = "does not load";
    }
  }
  const message = `--link needs the npm package koffi, which ${reason}`;
  throw new GingerError({ code: "import", message, hint: "install it with `npm install koffi@3`" });
}

/** Strings cross as bytes, since koffi would repair those that are not UTF-8. */
function koffiType(type: CType): string {
  return type === "const char *" ? "void *" : type;
}

function toC(type: CType, value: RuntimeValue): unknown {
  if (type === "const char *") return Buffer.from(paidUnits(value as Text));
  return type === "double" ? toDouble(value as Numeric) : value;
}

/** Nothing if the bytes are not UTF-8. */
function stringAt(koffi: typeof Koffi, pointer: unknown): Text | undefined {
  const repaired: string = koffi.decode(pointer, "char", -1);
  if (!repaired.includes("\ufffd")) return textOf(repaired);
  let size = 0;
  while (koffi.decode(pointer, size, "uint8_t") !== 0) size++;
  return isUtf8(koffi.decode(pointer, "uint8_t", size)) ? textOf(repaired) : undefined;
}

/** Nothing if the result is no Ginger value. */
function fromC(koffi: typeof Koffi, type: CType, result: unknown): RuntimeValue | undefined {
  if (type === "const char *") return result ? stringAt(koffi, result) : null;
  if (type === "double") return Number.isFinite(result) ? floatOf(result as number) : undefined;
  return type === "bool" ? (result as boolean) : intOf(BigInt(result as number | bigint));
}

/** Loads the libraries at `paths`. Throws an `import` error if one cannot be used. */
export function linkLibraries(paths: readonly string[]): CFunctions {
  const libraries = paths.map(readLibrary);
  const koffi = loadKoffi();
  koffi.config({ sync_stack_size: STACK_BYTES });
  const handles = libraries.map(({ path }) => {
    try {
      return koffi.load(path);
    } catch (thrown) {
      throw cannotLink(path, reasonOf(thrown).replace(/^Failed to load shared library: /, ""));
    }
  });
  const bind = (extern: Extern): ((argument: RuntimeValue) => RuntimeValue) => {
    const { name, result, parameters } = extern;
    const handle = handles[libraries.indexOf(libraryOf(extern, libraries))];
    const call = handle.func(name, koffiType(result), parameters.map(koffiType));
    // The result may point into an argument, which must outlive its copying.
    const held: unknown[] = [];
    return (argument) => {
      const values = parameters.length === 1 ? [argument] : (argument as RuntimeValue[]);
      for (const [at, type] of parameters.entries()) held[at] = toC(type, values[at]);
      const value = fromC(koffi, result, call(...held));
      return value === undefined ? fail(resultFault(extern)) : value;
    };
  };
  const bound = new Map<string, ReturnType<typeof bind>>();
  return {
    require: (extern: Extern): void => void libraryOf(extern, libraries),
    call(name: string, signature: string, argument: RuntimeValue): RuntimeValue {
      const key = `${name} ${signature}`;
      if (!bound.has(key)) bound.set(key, bind(declaration(name, signature) as Extern));
      return (bound.get(key) as ReturnType<typeof bind>)(argument);
    },
  };
}

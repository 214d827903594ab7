// `ginger fmt`
import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { eventualPath, followLinks, isDescriptorPath } from "../system/links.js";
import { cannotWrite, writeAtomically } from "../system/output-file.js";
import { importsFrom, readSource } from "../system/source-files.js";
import { format } from "../tools/format/format.js";
import { usageError } from "./cli-parts.js";
import { findGingerFiles } from "./io/find-files.js";
import { readOperand, STANDARD_STREAM } from "./io/operands.js";
import { report } from "./io/report.js";
import { print } from "./io/stdio.js";

export interface FmtOptions {
  readonly check?: boolean;
  readonly expand?: boolean;
  readonly stdin?: boolean;
}

function formatStdin(check: boolean): number {
  const source = readOperand(STANDARD_STREAM);
  const formatted = format(source);
  if (!check) print(formatted);
  else if (formatted !== source.text) print(`${source.name}\n`);
  return Number(check && formatted !== source.text);
}

/** Gives whether the file's layout was not the canonical one. */
async function formatFile(path: string, check: boolean): Promise<boolean> {
  const source = readSource(path);
  const formatted = format(source);
  // The same text in more bytes has a byte-order mark, or is UTF-16.
  const sameText = formatted === source.text;
  if (sameText && statSync(path).size <= Buffer.byteLength(formatted)) return false;
  if (check) return true;
  try {
    // Replacing a file takes only its folder's permission, but read-only means "leave it".
    accessSync(path, constants.W_OK);
  } catch (thrown) {
    throw cannotWrite(path, thrown);
  }
  // As an operand, `/dev/stdin` stands for the file that was read, and not for a stream to add to.
  const target = isDescriptorPath(followLinks(path)) ? eventualPath(path) : path;
  await writeAtomically(target, (temporary) => writeFileSync(temporary, formatted));
  return true;
}

async function printExpansion(paths: readonly string[]): Promise<number> {
  if (paths.length !== 1) throw usageError("fmt --expand takes one file, or - for stdin");
  const { expand } = await import("../tools/format/expand.js");
  print(expand(readOperand(paths[0]), importsFrom(paths[0])));
  return 0;
}

export async function fmtCommand(paths: readonly string[], options: FmtOptions): Promise<number> {
  const { check = false, stdin = false } = options;
  if (options.expand) return printExpansion(stdin ? [STANDARD_STREAM, ...paths] : paths);
  const files = paths.filter((path) => path !== STANDARD_STREAM);
  if (stdin || files.length < paths.length) {
    if (files.length === 0) return formatStdin(check);
    throw usageError("fmt takes stdin or files, but not both");
  }
  let status = 0;
  const changed: string[] = [];
  for (const path of findGingerFiles(files)) {
    try {
      if (await formatFile(path, check)) changed.push(path);
    } catch (thrown) {
      status = Math.max(status, report(thrown));
    }
  }
  for (const path of changed) print(`${path}\n`);
  return Math.max(status, Number(check && changed.length > 0));
}

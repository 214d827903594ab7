// The user's own cache of the start-up bundle's bytecode. V8 checks little of what it is handed:
// it takes the bytecode of another Node release, or damaged bytecode, and then crashes.
//
// An entry describes the engine and the bundle, and then holds the bytecode twice. Comparing bytes
// proves it whole, and takes less time than loading `node:crypto` for a digest would.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");
import cache = require("../../system/cache-folder.js");

const PREFIX = "start-";

/** Each Node, set of flags and installation has an entry; the oldest beyond these are removed. */
const MOST_ENTRIES = 16;

/** In bytes. Fresh memory costs more than reading does, so the second copy passes through one small buffer. */
const CHUNK_SIZE: number = 1 << 15;

/** FNV-1a. A collision is harmless: the header tells the entries apart, and one replaces the other. */
function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(16);
}

interface Entry {
  readonly file: string;
  /** What the file must start with. */
  readonly header: Buffer;
}

function identityOf(file: string): string {
  const { ino, size, mtimeMs, ctimeMs } = fs.statSync(file);
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

function entryFor(filename: string, source: string): Entry {
  const { execPath, version, versions, platform, arch, execArgv, env } = process;
  const use = JSON.stringify([filename, execPath, execArgv, env.NODE_OPTIONS]);
  const engine = [version, versions.v8, platform, arch, identityOf(execPath)];
  // The build puts a digest in the bundle's first line.
  const bundle = [source.slice(0, source.indexOf("\n")), identityOf(filename)];
  return {
    file: path.join(cache.cacheFolder(), PREFIX + shortHash(use)),
    header: Buffer.from(`${use} ${engine} ${bundle}\n`),
  };
}

/** Whether the file goes on with `expected`. */
function continuesWith(descriptor: number, expected: Buffer): boolean {
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, expected.length));
  for (let at = 0; at < expected.length; at += chunk.length) {
    const part = expected.subarray(at, at + chunk.length);
    const count = fs.readSync(descriptor, chunk, 0, part.length, null);
    if (!part.equals(chunk.subarray(0, count))) return false;
  }
  return true;
}

function readBytecode({ file, header }: Entry): Buffer | undefined {
  const stats = fs.statSync(file);
  const othersMayWrite = process.platform !== "win32" && (stats.mode & 0o022) !== 0;
  const size = (stats.size - header.length) / 2;
  if (!stats.isFile() || !cache.isOurs(stats) || othersMayWrite || size < 1) return undefined;
  const descriptor = fs.openSync(file, "r");
  try {
    if (!continuesWith(descriptor, header)) return undefined;
    const bytecode = Buffer.allocUnsafe(Math.floor(size));
    const isWhole = fs.readSync(descriptor, bytecode, 0, bytecode.length, null) === size;
    return isWhole && continuesWith(descriptor, bytecode) ? bytecode : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

function removeOldEntries(folder: string): void {
  const entries = fs
    .readdirSync(folder)
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => path.join(folder, name))
    .map((file) => ({ file, written: fs.statSync(file).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { file } of entries.slice(MOST_ENTRIES)) fs.unlinkSync(file);
}

/** `makeBytecode` is called only if there is somewhere to put it. */
function writeBytecode({ file, header }: Entry, makeBytecode: () => Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const temporary = `${file}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.writeFileSync(temporary, header, { flag: "wx", mode: 0o600 });
    const bytecode = makeBytecode();
    fs.appendFileSync(temporary, Buffer.concat([bytecode, bytecode]));
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  removeOldEntries(path.dirname(file));
}

/** Without a cache, the start is slower and no worse. */
function ifPossible<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

/** V8 compiles a function at its first call, so `warmUp` decides what a new entry holds. */
function loadScript(filename: string, warmUp: (script: vm.Script) => void): vm.Script {
  const source = fs.readFileSync(filename, "latin1");
  const entry = ifPossible(() => entryFor(filename, source));
  const cachedData = entry && ifPossible(() => readBytecode(entry));
  const script = new vm.Script(source, { filename, cachedData });
  if (entry && (!cachedData || script.cachedDataRejected)) {
    // This comes before the user's program, which may change the engine's flags.
    ifPossible(() =>
      writeBytecode(entry, () => {
        warmUp(script);
        return script.createCachedData();
      }),
    );
  }
  return script;
}

export = { loadScript };

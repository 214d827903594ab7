// The user's own cache of the start-up bundle's bytecode. V8 checks little of what it is handed:
// it takes the bytecode of another Node release, or damaged bytecode, and then crashes.
//
// An entry is the engine's description, the bundle's text, and the bytecode twice. Comparing bytes
// proves it whole and ours, and takes less time than loading `node:crypto` for a digest would.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

const PREFIX = "start-";

/** Each Node, set of flags and installation has an entry; the oldest beyond these are removed. */
const MOST_ENTRIES = 16;

function isOurs({ uid }: fs.Stats): boolean {
  return uid === (process.geteuid?.() ?? uid);
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME: given = "", HOME } = process.env;
  if (path.isAbsolute(given)) return path.join(given, "ginger");
  const home: string = HOME || require("node:os").homedir();
  // Under `sudo`, a folder made there would shut its owner out.
  if (!isOurs(fs.statSync(home))) throw new Error("the home folder is another user's");
  return path.join(home, ".cache", "ginger");
}

/** FNV-1a. Two entries with one name only take turns. */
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

function entryFor(filename: string, source: Buffer): Entry {
  const { execPath, version, versions, platform, arch, execArgv, env } = process;
  const use = JSON.stringify([filename, execPath, execArgv, env.NODE_OPTIONS]);
  const { ino, size, mtimeNs, ctimeNs } = fs.statSync(execPath, { bigint: true });
  const binary = [version, versions.v8, platform, arch, ino, size, mtimeNs, ctimeNs];
  return {
    file: path.join(cacheFolder(), PREFIX + shortHash(use)),
    header: Buffer.concat([Buffer.from(`${use} ${binary} ${source.length}\n`), source]),
  };
}

function readBytecode({ file, header }: Entry): Buffer | undefined {
  const stats = fs.statSync(file);
  const othersMayWrite = process.platform !== "win32" && (stats.mode & 0o022) !== 0;
  if (!stats.isFile() || !isOurs(stats) || othersMayWrite) return undefined;
  const bytes = fs.readFileSync(file);
  const size = (bytes.length - header.length) >> 1;
  if (size <= 0 || !header.equals(bytes.subarray(0, header.length))) return undefined;
  const bytecode = bytes.subarray(header.length, header.length + size);
  return bytecode.equals(bytes.subarray(header.length + size)) ? bytecode : undefined;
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
  const source = fs.readFileSync(filename);
  const entry = ifPossible(() => entryFor(filename, source));
  const cachedData = entry && ifPossible(() => readBytecode(entry));
  const script = new vm.Script(source.toString("latin1"), { filename, cachedData });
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

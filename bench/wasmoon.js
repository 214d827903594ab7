// Runs a Lua twin in wasmoon as `lua5.4` would: node bench/wasmoon.js FILE [SIZE]
import { readFileSync } from "node:fs";
import { LuaFactory } from "wasmoon";

const [file, size = ""] = process.argv.slice(2);
const factory = new LuaFactory();
// A file in its memory is read much faster than its emulated stdin.
await factory.mountFile("stdin", readFileSync(0));
const lua = await factory.createEngine();
lua.doStringSync(`arg = { ${Number(size)} }; io.input("stdin")`);
lua.doStringSync(readFileSync(file, "utf8"));

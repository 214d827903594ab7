// Runs a program on a number as a host would: node bench/embedded.js FILE NUMBER
import { readFileSync } from "node:fs";
import { compile } from "ginger-lang";

const [file, size] = process.argv.slice(2);
console.log(compile(readFileSync(file, "utf8"), { maxSteps: 1e12 }).run(Number(size)));

// The three ways to use the evaluator, in one program that the suite `tiers` bundles:
//   eval ARGUMENT...       as `ginger eval`
//   library FILE [NUMBER]  as a host that runs a program with a budget, on the number or stdin's lines
//   rule FORMULA COUNT     as a host that calls a small rule on its own objects COUNT times
import { readFileSync } from "node:fs";
import { quickEval } from "../cmd/start/quick-eval.js";
import { compile, formula } from "../index.js";

function callRule(text: string, count: number): unknown[] {
  const rule = formula(text, { maxSteps: 10_000 });
  const orders = Array.from({ length: 100 }, (_, n) => ({
    total: n * 2.5,
    customer: { tier: n % 3 ? "gold" : "basic", country: n % 2 ? "DE" : "FR" },
    items: [1, 2, 3, 4, 5].map((quantity) => ({ price: (n * quantity) % 25, quantity })),
  }));
  let results: unknown[] = [];
  for (let calls = 0; calls < count; calls += orders.length)
    results = orders.map((order) => rule.run(order));
  return results;
}

function runProgram(file: string, number: string | undefined): unknown {
  const input = number ? Number(number) : readFileSync(0, "utf8").split("\n");
  return compile(readFileSync(file, "utf8"), { maxSteps: 1e12 }).run(input);
}

const [way, ...args] = process.argv.slice(2);
if (way === "rule") console.log(callRule(args[0], Number(args[1])).join());
else if (way === "library") console.log(runProgram(args[0], args[1]));
else process.exitCode = quickEval("eval", args) ?? 2;

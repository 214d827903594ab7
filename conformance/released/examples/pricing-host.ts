// A host that prices orders with a rule that its users may edit:
//   node scripts/run.js examples/pricing-host.ts examples/pricing.gg
import { readFileSync } from "node:fs";
import { compile, GingerError, type Program } from "ginger-lang";

interface Order {
  readonly id: string;
  readonly customer: { readonly country: string; readonly tier?: string };
  readonly coupon?: string;
  readonly items: readonly { sku: string; price: number; quantity: number }[];
}

const ORDERS: readonly Order[] = [
  {
    id: "A1",
    customer: { country: "DE", tier: "gold" },
    items: [
      { sku: "tea", price: 450, quantity: 12 },
      { sku: "pot", price: 2900, quantity: 1 },
    ],
  },
  { id: "A2", customer: { country: "FR" }, items: [{ sku: "cup", price: 300, quantity: 0 }] },
  {
    id: "A3",
    customer: { country: "US" },
    coupon: "WELCOME",
    items: [{ sku: "cup", price: 300, quantity: 1 }],
  },
];

/** A rule can give anything, so its result is checked like any other input. */
function quote(rule: Program, order: Order): string {
  try {
    const total = (rule.run(order) as { total?: unknown } | null)?.total;
    return typeof total === "number" ? (total / 100).toFixed(2) : "the rule gave no total";
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    return `refused (${thrown.code}): ${thrown.message}`;
  }
}

const filename: string = process.argv[2] ?? "examples/pricing.gg";
try {
  const rule = compile(readFileSync(filename, "utf8"), { filename, maxSteps: 100_000 });
  for (const order of ORDERS) console.log(`${order.id}: ${quote(rule, order)}`);
} catch (thrown) {
  // As a string, a GingerError is the whole report, with the source line and a hint.
  console.error(String(thrown));
  process.exitCode = 1;
}

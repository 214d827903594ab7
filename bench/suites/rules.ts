// Calls per second of a small compiled rule over a JavaScript object, beside jsonata and CEL.
import { parse } from "@marcbachmann/cel-js";
import jsonata from "jsonata";
import { compile, formula } from "../../index.js";
import { atLeast, heading, row, table, targets, times } from "../report.js";
import type { Settings } from "../workloads.js";

interface Order {
  readonly total: number;
  readonly customer: { readonly tier: string; readonly country: string };
  readonly items: readonly { readonly price: number; readonly quantity: number }[];
}

interface Rule {
  readonly name: string;
  readonly ginger: string;
  readonly formula: string;
  readonly jsonata: string;
  readonly cel: string;
  /** How many more fields each order has, which the rule does not read. */
  readonly padding?: number;
}

const TWO_FIELDS = {
  ginger: `!and < (!gt < (!get < (!in, "total"), 100), !eq < (!get < (!get < (!in, "customer"), "tier"), "gold"))`,
  formula: `.total > 100 and .customer.tier == "gold"`,
  jsonata: `total > 100 and customer.tier = "gold"`,
  cel: `total > 100.0 && customer.tier == "gold"`,
};

const RULES: readonly Rule[] = [
  { name: "two fields", ...TWO_FIELDS },
  { name: "two fields of 10,000", ...TWO_FIELDS, padding: 10_000 },
  {
    name: "a discount",
    ginger: `!mul < (!get < (!in, "total"), !if < (!eq < (!get < (!get < (!in, "customer"), "country"), "DE"), 0.75, 0.5))`,
    formula: `.total * (.customer.country == "DE" ? 0.75 : 0.5)`,
    jsonata: `total * (customer.country = "DE" ? 0.75 : 0.5)`,
    cel: `total * (customer.country == "DE" ? 0.75 : 0.5)`,
  },
  {
    name: "any of five items",
    ginger: `!any < ({ !out = !gt < (!mul < (!get < (!in, "price"), !get < (!in, "quantity")), 90) }, !get < (!in, "items"))`,
    formula: "any(item => item.price * item.quantity > 90, .items)",
    jsonata: "$exists(items[price * quantity > 90])",
    cel: "items.exists(item, item.price * item.quantity > 90.0)",
  },
  {
    name: "a record",
    ginger: "{ due: !mul < (!in.total, 0.75), tax: !mul < (!in.total, 0.25) }",
    formula: "{ due: .total * 0.75, tax: .total * 0.25 }",
    jsonata: `{ "due": total * 0.75, "tax": total * 0.25 }`,
    cel: `{ "due": total * 0.75, "tax": total * 0.25 }`,
  },
];

function ordersFor({ padding = 0 }: Rule): Order[] {
  const others = Object.fromEntries(Array.from({ length: padding }, (_, at) => [`f${at}`, [at]]));
  return Array.from({ length: 100 }, (_, n) => ({
    ...others,
    total: n * 2.5,
    customer: { tier: n % 3 ? "gold" : "basic", country: n % 2 ? "DE" : "FR" },
    items: [1, 2, 3, 4, 5].map((quantity) => ({ price: (n * quantity) % 25, quantity })),
  }));
}

/** Gives the rule's result for each order. */
type Batch = (orders: readonly Order[]) => unknown[] | Promise<unknown[]>;

function batchesOf(rule: Rule): Batch[] {
  const ginger = compile(`{ !out = ${rule.ginger} }`, { maxSteps: 10_000 });
  const asFormula = formula(rule.formula, { maxSteps: 10_000 });
  const [expression, cel] = [jsonata(rule.jsonata), parse(rule.cel)];
  return [
    (orders) => orders.map((order) => ginger.run(order)),
    (orders) => orders.map((order) => asFormula.run(order)),
    async (orders) => {
      const results: unknown[] = [];
      for (const order of orders) results.push(await expression.evaluate(order));
      return results;
    },
    (orders) => orders.map((order) => cel(order)),
  ];
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function callsPerSecond(batch: Batch, orders: readonly Order[]): Promise<number> {
  const start = cpuSeconds();
  let calls = 0;
  for (; cpuSeconds() - start < 0.25; calls += 20 * orders.length) {
    for (let count = 0; count < 20; count++) await batch(orders);
  }
  return calls / (cpuSeconds() - start);
}

export async function rules({ runs }: Settings): Promise<void> {
  heading("Rules");
  table(
    "rule",
    "Ginger, calls a second",
    "rate / jsonata",
    "rate / CEL",
    "as a formula, rate / CEL",
  );
  const ratios: number[][] = [];
  for (const rule of RULES) {
    const [orders, batches] = [ordersFor(rule), batchesOf(rule)];
    const results = await Promise.all(
      batches.map(async (batch) => JSON.stringify(await batch(orders))),
    );
    if (new Set(results).size > 1) throw new Error(`the results of "${rule.name}" differ`);
    const rates = batches.map(() => 0);
    for (let round = 0; round < runs; round++) {
      for (const [at, batch] of batches.entries()) {
        rates[at] = Math.max(rates[at], await callsPerSecond(batch, orders));
      }
    }
    const [ginger, asFormula, ...peers] = rates;
    ratios.push([...peers.map((peer) => ginger / peer), asFormula / peers[1]]);
    row(rule.name, `${(ginger / 1e6).toFixed(1)} million`, ...ratios[ratios.length - 1].map(times));
  }
  const worst = (at: number): number => Math.min(...ratios.map((ratio) => ratio[at]));
  targets(
    atLeast("worst rate / jsonata", worst(0), 1),
    atLeast("worst rate / CEL", worst(1), 1),
    atLeast("worst formula's rate / CEL", worst(2), 1),
  );
}

// The menu of examples: a few rules, and the programs that the build takes from examples/.
import type { Example } from "./protocol.js";

declare const PROGRAMS: readonly Example[];

const ORDER = `{
  "customer": {"name": "Zoë", "tier": "silver"},
  "items": [{"price": 40, "n": 2}, {"price": 25, "n": 1}]
}`;

export const EXAMPLES: readonly Example[] = [
  {
    name: "Free shipping",
    notation: "graph",
    source: `* Change the order below, and watch the graph.
{
    net = $(.items |> map(i => i.price * i.n) |> sum);
    free = $(net >= 100 or .customer.tier == "gold");
    !out = $(free ? "free shipping" : $"add {100 - net} more");
}
`,
    input: ORDER,
    mode: "json",
    output: "text",
  },
  {
    name: "Who may edit",
    notation: "formula",
    source: `.user.role == "admin" or (.user.id == .page.owner and not .page.locked)
    ? "allow"
    : "deny"
`,
    input: `{
  "user": {"id": 7, "role": "editor"},
  "page": {"owner": 7, "locked": true}
}`,
    mode: "json",
    output: "text",
  },
  {
    name: "A rule that fails",
    notation: "formula",
    source: `(.items |> map(i => i.price) |> sum) / size(.coupons ?? [])\n`,
    input: ORDER,
    mode: "json",
    output: "text",
  },
  ...PROGRAMS,
];

// A diagram for other programs: Graphviz's DOT, and JSON. Neither needs a layout.
import type { Outcome } from "../explain/outcomes.js";
import { remarkOn, remarkOnCalls } from "./annotate.js";
import type { Arrow, Group, Vertex } from "./diagram.js";

function elementOf({ toPart }: Arrow): number | undefined {
  return toPart === undefined ? undefined : (toPart - 1) / 2;
}

function nameOf({ from, fromPart }: Arrow): string | undefined {
  return fromPart === undefined ? undefined : from.parts[fromPart];
}

function groupData({ title, line, calls, vertices, arrows, groups }: Group): object {
  return {
    title,
    line,
    calls,
    vertices: vertices.map(({ id, kind, parts, span, outcome }) => ({
      id,
      kind,
      label: parts.join(""),
      ...(outcome && { span, ...outcome }),
    })),
    edges: arrows.map((arrow) => ({
      from: arrow.from.id,
      name: nameOf(arrow),
      carries: arrow.carries,
      to: arrow.to.id,
      element: elementOf(arrow),
      role: arrow.role,
      ...arrow.outcome,
    })),
    graphs: groups.map(groupData),
  };
}

export function toJson(diagram: Group): string {
  return `${JSON.stringify(groupData(diagram))}\n`;
}

const DOT_STYLES: Readonly<Record<Vertex["kind"], string>> = {
  input: "shape=box, style=bold",
  output: "shape=box, style=bold",
  name: "shape=box",
  pattern: "shape=box",
  value: "shape=box, style=dashed",
  tuple: "shape=box, style=rounded, height=0.25",
  list: "shape=box, style=rounded, height=0.25",
  record: "shape=box, style=rounded, height=0.25",
  field: "shape=box, style=rounded, height=0.25",
  if: 'shape=box, style="rounded,bold", color=purple',
  match: 'shape=box, style="rounded,bold", color=purple',
  arm: "shape=box, style=rounded, color=purple",
  formula: "shape=box, style=rounded, color=darkgreen",
  operation: "shape=box, style=rounded, color=darkgreen",
  function: "shape=box, style=dashed",
  junction: "shape=point",
};

/** Graphviz refuses a string of more than 16 KiB. */
const LONGEST_DOT_LABEL = 1000;

/** In a label, Graphviz reads `\N` and its like as escapes, and `&lt;` as an entity. */
function dotString(text: string): string {
  const short = text.length > LONGEST_DOT_LABEL;
  const label = short ? `${[...text.slice(0, LONGEST_DOT_LABEL)].slice(0, -1).join("")}…` : text;
  return `"${label.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

const DOT_STATES: Partial<Record<Outcome["state"], string>> = {
  skipped: "color=gray75, fontcolor=gray60",
  failed: "color=red, fontcolor=red, penwidth=2",
};

function dotState(outcome: Outcome | undefined): string[] {
  const style = outcome && DOT_STATES[outcome.state];
  return style ? [style] : [];
}

function dotArrow(arrow: Arrow): string {
  const isByName = arrow.to.kind === "formula" || arrow.to.kind === "function";
  const headlabel = isByName ? undefined : (arrow.role ?? elementOf(arrow));
  const labels = {
    label: arrow.carries && arrow.carries + remarkOn(arrow.outcome),
    taillabel: nameOf(arrow),
    headlabel,
  };
  const attributes = Object.entries(labels)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${dotString(String(value))}`);
  if (arrow.to.kind === "junction") attributes.push("arrowhead=none");
  attributes.push(...dotState(arrow.outcome));
  const list = attributes.length > 0 ? ` [${attributes.join(", ")}]` : "";
  return `v${arrow.from.id} -> v${arrow.to.id}${list};`;
}

export function toDot(diagram: Group): string {
  const lines = ["digraph {"];
  for (const kind of ["graph", "node", "edge"]) lines.push(`  ${kind} [fontname="monospace"];`);
  lines.push("  edge [labelfontsize=9];");
  let clusters = 0;
  const write = (group: Group, indent: string): void => {
    const { vertices, arrows, groups } = group;
    const title = group.title + remarkOnCalls(group, group === diagram);
    const cluster = clusters++;
    lines.push(`${indent}subgraph cluster_${cluster} {`, `${indent}  label=${dotString(title)};`);
    // Graphviz leaves out a cluster that holds nothing.
    if (vertices.length + groups.length === 0)
      lines.push(`${indent}  empty${cluster} [style=invis];`);
    for (const { id, kind, parts, outcome } of vertices) {
      const label = dotString(parts.join("") + remarkOn(outcome));
      const style = [DOT_STYLES[kind], ...dotState(outcome)].join(", ");
      lines.push(`${indent}  v${id} [label=${label}, ${style}];`);
    }
    for (const arrow of arrows) lines.push(`${indent}  ${dotArrow(arrow)}`);
    for (const inner of groups) write(inner, indent.length < 16 ? `${indent}  ` : indent);
    lines.push(`${indent}}`);
  };
  write(diagram, "  ");
  return `${lines.join("\n")}\n}\n`;
}

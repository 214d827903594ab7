// Work as the part of an address after `#`, which a browser sends to no server.
import { INPUT_MODES, OUTPUT_MODES } from "../core/contract/modes.js";
import type { Work } from "./protocol.js";

export const MODES: Readonly<Record<string, string>> = {
  value: "one value, as on the command line",
  ...Object.fromEntries(Object.entries(INPUT_MODES).filter(([mode]) => mode !== "args")),
};

export function linkTo({ source, notation, input, mode, output }: Work): string {
  return `#${new URLSearchParams({ [notation === "formula" ? "formula" : "program"]: source, input, mode, output })}`;
}

export function workIn(hash: string): Work | undefined {
  const fields = new URLSearchParams(hash.slice(1));
  const source = fields.get("formula") ?? fields.get("program");
  if (source === null) return undefined;
  const choice = (name: string, choices: object, otherwise: string): string => {
    const chosen = fields.get(name) ?? "";
    return Object.hasOwn(choices, chosen) ? chosen : otherwise;
  };
  return {
    source,
    notation: fields.has("formula") ? "formula" : "graph",
    input: fields.get("input") ?? "",
    mode: choice("mode", MODES, "value") as Work["mode"],
    output: choice("output", OUTPUT_MODES, "text") as Work["output"],
  };
}

// Makes one update of `put(m, i, put(m[i], j, x))`. The row then never leaves its slot, so there is
// nothing to count, and it keeps its size.
//
//   row = load m, i                      row = load m, i
//   new = set (unshare row), j, x
//   set (unshare m), i, new              setInRow (unshare m), i, j, x
import type { Atom, Instruction, Register, TypedFunction, TypedProgram } from "../../typed/form.js";
import { eachBlock, functionsOf } from "../../typed/walk.js";
import { instructionsOf } from "./loops.js";

type Update = Instruction & { op: "update" };

function nestIn({ body }: TypedFunction): void {
  const all = instructionsOf(body);
  if (!all.some((each) => each.op === "update" && each.packing === "value")) return;
  const definitions = new Map<Atom, Instruction>();
  for (const each of all) for (const result of each.results) definitions.set(result, each);
  const uses = new Map<Atom, number>();
  eachBlock(body, ({ statements, results }) => {
    for (const atom of [...statements.flatMap(({ args }) => args), ...results])
      uses.set(atom, (uses.get(atom) ?? 0) + 1);
  });
  const onlyFrom = (atom: Atom, name: Update["name"]): Update | undefined => {
    const source = definitions.get(atom);
    return source?.op === "update" && source.name === name && uses.get(atom) === 1
      ? source
      : undefined;
  };
  /** Whether `row` is the element at `index`, which is known to be within bounds. */
  const isRowAt = (row: Atom, rows: Atom, index: Atom): boolean => {
    const load = definitions.get(row);
    const slot =
      load?.op === "load" && load.args[0] === rows ? definitions.get(load.args[1]) : undefined;
    if (slot?.op !== "pure" || slot.name !== "add") return false;
    const [read] = slot.args;
    // Indexing chooses between the index as it is, if that is within bounds, and one from the end.
    const choice = definitions.get(read);
    const test = choice?.arms && definitions.get(choice.args[0]);
    const isIndexing = test?.op === "pure" && test.name === "below" && test.args[0] === index;
    const size = isIndexing && definitions.get(test.args[1]);
    const isOfRows =
      size && size.op === "pure" && size.name === "arraySize" && size.args[0] === rows;
    return (
      read === index ||
      (isOfRows === true &&
        choice?.arms?.[0].results[choice.results.indexOf(read as Register)] === index)
    );
  };

  eachBlock(body, (block) => {
    const fused = new Set<Instruction>();
    const statements = block.statements.map((outer): Instruction => {
      if (outer.op !== "update" || outer.name !== "set" || outer.packing !== "value") return outer;
      const [rows, index, changed] = outer.args;
      const inner = onlyFrom(changed, "set");
      const [unshared, unsharedRow] = [rows, inner?.args[0]].map(
        (each) => each && onlyFrom(each, "unshare"),
      );
      if (!inner || !unshared || !unsharedRow || !block.statements.includes(unsharedRow))
        return outer;
      if (!isRowAt(unsharedRow.args[0], unshared.args[0], index)) return outer;
      fused.add(inner).add(unsharedRow);
      definitions.delete(outer.results[0]);
      return {
        ...outer,
        name: "setInRow",
        packing: inner.packing,
        args: [rows, index, ...inner.args.slice(1)],
      };
    });
    block.statements = statements.filter((_, at) => !fused.has(block.statements[at]));
  });
}

export function nest(program: TypedProgram): void {
  functionsOf(program).forEach(nestIn);
}

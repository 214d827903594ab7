// Removes instructions whose results nothing needs, such as a cell that was built in vain.
import type { Atom, Block, Instruction, TypedProgram } from "../typed/form.js";
import { functionsOf, isHarmless } from "../typed/walk.js";

function hasEffect(instruction: Instruction): boolean {
  return (
    instruction.arms?.some((arm) => arm.diverges || arm.statements.length > 0) ??
    !isHarmless(instruction)
  );
}

export function pruneBlock(block: Block, needed: Set<Atom>): void {
  for (const atom of block.results) needed.add(atom);
  const kept: Instruction[] = [];
  for (let instruction of block.statements.reverse()) {
    const { arms, results } = instruction;
    const isNeeded = (_: Atom, at: number): boolean => needed.has(results[at]);
    if (arms) {
      for (const arm of arms) arm.results = arm.results.filter(isNeeded);
      instruction = { ...instruction, results: results.filter(isNeeded) };
      for (const arm of arms) pruneBlock(arm, needed);
    }
    if (!results.some(isNeeded) && !hasEffect(instruction)) continue;
    for (const atom of instruction.args) needed.add(atom);
    kept.push(instruction);
  }
  block.statements = kept.reverse();
}

export function prune(program: TypedProgram): void {
  for (const { body } of functionsOf(program)) pruneBlock(body, new Set());
}

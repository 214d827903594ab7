// Where in one block each register is defined and last used, by the index of a statement.
import type { Atom, Block } from "../../typed/form.js";
import { atomsIn, eachInstruction } from "../../typed/walk.js";

/** How many statements after an update are searched, which keeps very long blocks linear. */
const HORIZON = 400;

interface Tables {
  readonly definitions: Map<Atom, number>;
  readonly lastUses: Map<Atom, number>;
}

export class Lifetimes {
  private tables: Tables | undefined;

  constructor(private readonly block: Block) {}

  /** To be called when the block has changed. */
  forget(): void {
    this.tables = undefined;
  }

  /** A result of the block is used after its last statement. */
  lastUseOf(atom: Atom): number {
    return this.load().lastUses.get(atom) ?? -1;
  }

  isDefinedBefore(atom: Atom, at: number): boolean {
    return (this.load().definitions.get(atom) ?? -1) < at;
  }

  /** Whether it is alive both before and after the statement. */
  spans(atom: Atom, at: number): boolean {
    return this.isDefinedBefore(atom, at) && this.lastUseOf(atom) > at;
  }

  /** Where a search that starts at the statement ends. */
  horizonFrom(at: number): number {
    return Math.min(this.block.statements.length, at + HORIZON);
  }

  private load(): Tables {
    if (this.tables) return this.tables;
    const { statements, results } = this.block;
    const [definitions, lastUses] = [new Map<Atom, number>(), new Map<Atom, number>()];
    for (const [at, statement] of statements.entries()) {
      for (const atom of atomsIn(statement)) lastUses.set(atom, at);
      eachInstruction({ ...this.block, statements: [statement] }, (each) => {
        for (const result of each.results) definitions.set(result, at);
      });
    }
    for (const atom of results) lastUses.set(atom, statements.length);
    this.tables = { definitions, lastUses };
    return this.tables;
  }
}

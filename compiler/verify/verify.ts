// Checks the typed form after a pass, so that a wrong pass is named, and does not show only as a
// wrong program. `ginger build --verify` runs this.
import type { TypedProgram } from "../typed/form.js";
import { printFunction } from "../typed/print.js";
import { functionsOf, tailGroups } from "../typed/walk.js";
import { verifyCounts } from "./counts.js";
import { verifyStructure } from "./structure.js";
import { verifyTypes } from "./types.js";

/**
 * Throws at the first rule that `program` breaks, with the text of the function at fault. It
 * `isCounted` from the pass `count` on.
 */
export function verifyAfter(program: TypedProgram, pass: string, isCounted: boolean): void {
  const groups = tailGroups(functionsOf(program));
  for (const [self, group] of groups) {
    try {
      verifyStructure(self, (target) => groups.get(target) === group);
      verifyTypes(self);
      if (isCounted) verifyCounts(self);
    } catch (cause) {
      const problem = `after \`${pass}\`, in ${self.name}: ${(cause as Error).message}`;
      throw new Error(`${problem}\n${printFunction(self)}`, { cause });
    }
  }
}

// How a value is used. Values that flow together share one usage, found by unification.
import { ANY, FUNCTION, type Kinds, MAP, TUPLE } from "../contract/kinds.js";

/** What a usage's parts are: by constant key, the one `element`, by index, or of a function. */
export type Form = "keys" | "elements" | "tuple" | "function";

const KINDS: Readonly<Record<Form, Kinds>> = {
  keys: MAP,
  elements: ANY,
  tuple: TUPLE,
  function: FUNCTION,
};

/**
 * Uses that disagree may end in an error that shows the value, so they make it whole: it is made or
 * needed with kinds that have none in common, in two forms, or as tuples of two sizes.
 */
export class Usage {
  /** All of it may be seen, and so may all of its parts. */
  isWhole: boolean = false;
  kinds: Kinds = ANY;
  form: Form | undefined = undefined;
  /** Of a tuple: the sizes that it may have. */
  sizes: readonly [least: number, most: number] = [0, Number.POSITIVE_INFINITY];
  readonly parts: Map<string, Usage> = new Map();
  /** The keys whose absence is an error. */
  readonly needed: Set<string> = new Set();
  private mergedInto: Usage | undefined = undefined;

  static whole(): Usage {
    const usage = new Usage();
    usage.isWhole = true;
    return usage;
  }

  /** The usage that stands for all that were unified with this one. Only its fields count. */
  get root(): Usage {
    let root: Usage = this;
    while (root.mergedInto) root = root.mergedInto;
    if (root !== this) this.mergedInto = root;
    return root;
  }

  limitTo(kinds: Kinds): Usage {
    const limit = new Usage();
    limit.kinds = kinds;
    return this.unify(limit);
  }

  limitSize(least: number, most: number): Usage {
    const limit = new Usage();
    limit.sizes = [least, most];
    return this.limitTo(TUPLE).unify(limit);
  }

  part(form: Form, name: string): Usage {
    const [holder, part] = [new Usage(), new Usage()];
    holder.form = form;
    holder.kinds = KINDS[form];
    holder.parts.set(name, part);
    this.unify(holder);
    return part;
  }

  get element(): Usage {
    return this.part("elements", "element");
  }

  unify(other: Usage): Usage {
    const pending: [Usage, Usage][] = [[this, other]];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [kept, merged] = [pair[0].root, pair[1].root];
      if (kept === merged) continue;
      merged.mergedInto = kept;
      kept.form ??= merged.form;
      kept.kinds &= merged.kinds;
      const least = Math.max(kept.sizes[0], merged.sizes[0]);
      kept.sizes = [least, Math.min(kept.sizes[1], merged.sizes[1])];
      for (const key of merged.needed) kept.needed.add(key);
      for (const [name, part] of merged.parts) {
        const twin = kept.parts.get(name);
        if (twin) pending.push([twin, part]);
        else kept.parts.set(name, part);
      }
      const disagree =
        kept.kinds === 0 || kept.form !== (merged.form ?? kept.form) || least > kept.sizes[1];
      kept.isWhole ||= merged.isWhole || disagree;
      if (!kept.isWhole) continue;
      for (const part of kept.parts.values()) pending.push([kept, part]);
      kept.parts.clear();
    }
    return this;
  }
}

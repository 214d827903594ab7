// Where a host's value sits in the whole. vm/host/host-path.ts makes and spells these.

/** An index, a property, or a phrase for a place that has neither. A root may put off its name. */
export type Key = number | string | { readonly phrase: string } | (() => string);

export interface Path {
  readonly parent: Path | undefined;
  /** Without a parent, it names the whole value. */
  readonly key: Key;
  readonly object: object;
  readonly depth: number;
  /** The nearest ancestor whose depth is a power of two. */
  readonly anchor: Path | undefined;
}

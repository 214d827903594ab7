import { type Edge, insOf } from "./edge.js";
import { EdgePool } from "./edge-pool.js";
import { type Hashable, hashOf, mix, same, ValueMap } from "./hash.js";
import { type GraphJSON, readJSON, writeJSON } from "./json.js";
import { stronglyConnected, visitInputsFirst } from "./order.js";
import { bucketAt, type Trie, trieItems, withBucket } from "./trie.js";

interface Entry<E, V> {
  readonly value: V;
  readonly edge: Edge<E, V>;
  readonly serial: number;
}

/** A value vertex, with its entries by the hash of their edge. */
interface Vertex<E, V> {
  readonly value: V;
  readonly entries: Trie<Entry<E, V>>;
}

function inOrder<E, V>(vertices: readonly Vertex<E, V>[]): Entry<E, V>[] {
  const entries: Entry<E, V>[] = [];
  for (const vertex of vertices) trieItems(vertex.entries, entries);
  return entries.sort((left, right) => left.serial - right.serial);
}

function hashOfEntry<E, V>({ value, edge }: Entry<E, V>): number {
  return mix(mix(3, hashOf(value)), edge.hash);
}

function vertexIn<E, V>(vertices: Trie<Vertex<E, V>>, value: V): Vertex<E, V> | undefined {
  return bucketAt(vertices, hashOf(value)).find((vertex) => same(vertex.value, value));
}

/** Changes the entries that have the value, and the hash of the edge, of `entry`. */
function withEntries<E, V>(
  vertices: Trie<Vertex<E, V>>,
  { value, edge }: Entry<E, V>,
  change: (bucket: readonly Entry<E, V>[]) => Entry<E, V>[],
): Trie<Vertex<E, V>> {
  const key = hashOf(value);
  const old = vertexIn(vertices, value);
  const entries = withBucket(old?.entries, edge.hash, change(bucketAt(old?.entries, edge.hash)));
  const others = bucketAt(vertices, key).filter((vertex) => vertex !== old);
  return withBucket(vertices, key, [...others, { value, entries }]);
}

/** Graphs may be values in graphs. Comparing one pair again at each level would take for ever. */
const lastEqual: WeakMap<object, object> = new WeakMap();

/** An immutable set of edges into value vertices. Equal edges are one object. */
export class Graph<E, V = E> implements Hashable, Iterable<[V, Edge<E, V>]> {
  private constructor(
    // Graphs made from one another share a pool. It only grows, so none of them can tell.
    private readonly pool: EdgePool<E, V>,
    /** Most graphs are only walked, so one that is made whole gets its trie on first use. */
    private contents: { trie: Trie<Vertex<E, V>> } | undefined,
    private listed: readonly Entry<E, V>[] | undefined,
    private readonly nextSerial: number,
    /** How many edges lead into value vertices. */
    readonly size: number,
    /** A sum over the entries, so that their order plays no part. */
    readonly hash: number,
  ) {}

  /** The graph with each of these edges leading into its value; without any, the empty graph. */
  static from<E, V = E>(entries: Iterable<readonly [V, Edge<E, V>]> = []): Graph<E, V> {
    return Graph.fromPool(new EdgePool(), entries);
  }

  /** @internal The same, for edges that `pool` has shared already. */
  static fromPool<E, V>(
    pool: EdgePool<E, V>,
    entries: Iterable<readonly [V, Edge<E, V>]>,
  ): Graph<E, V> {
    const listed: Entry<E, V>[] = [];
    // An entry whose hash is taken has the next free key.
    const byHash = new Map<number, Entry<E, V>>();
    let hash = 0;
    for (const [value, given] of entries) {
      const entry = { value, edge: pool.share(given), serial: listed.length };
      const own = hashOfEntry(entry);
      let key = own;
      let other = byHash.get(key);
      while (other && !(other.edge === entry.edge && same(other.value, value)))
        other = byHash.get(++key);
      if (other) continue;
      byHash.set(key, entry);
      listed.push(entry);
      hash = (hash + own) | 0;
    }
    pool.forgetTwins();
    return new Graph(pool, undefined, listed, listed.length, listed.length, hash);
  }

  /** Reads what `toJSON` wrote. `revive` rebuilds each value, on edges and vertices alike. */
  static fromJSON<E, V = E>(
    json: unknown,
    revive: (value: unknown) => unknown = (value: unknown): unknown => value,
  ): Graph<E, V> {
    return Graph.from(readJSON<E, V>(json, revive));
  }

  /** This graph with `edge` leading into `value`. Adding what is present changes nothing. */
  addValueIn(value: V, edge: Edge<E, V>): Graph<E, V> {
    const entry = { value, edge: this.pool.share(edge), serial: this.nextSerial };
    if (this.find(value, entry.edge)) return this;
    return this.changed(entry, 1, (bucket) => [...bucket, entry]);
  }

  /** This graph without `edge` leading into `value`. */
  removeValueIn(value: V, edge: Edge<E, V>): Graph<E, V> {
    const entry = this.find(value, this.pool.share(edge));
    if (!entry) return this;
    return this.changed(entry, -1, (bucket) => bucket.filter((other) => other !== entry));
  }

  /** The edges that lead into `value`, in the order they were added. */
  valueIns(value: V): Edge<E, V>[] {
    const vertex = this.vertex(value);
    return vertex ? inOrder([vertex]).map((entry) => entry.edge) : [];
  }

  /** The graph with the edges of both. */
  union(other: Iterable<readonly [V, Edge<E, V>]>): Graph<E, V> {
    let graph: Graph<E, V> = this;
    for (const [value, edge] of other) graph = graph.addValueIn(value, edge);
    return graph;
  }

  /** The connected parts. Vertices connect; values carried on edges do not. */
  disjoin(): Graph<E, V>[] {
    const vertices = new ValueMap<V, object>();
    const vertexOf = (value: V): object => vertices.obtain(value, () => ({}));
    const neighbours = new Map<object, object[]>();
    const around = (node: object): object[] =>
      neighbours.get(node) ?? (neighbours.set(node, []).get(node) as object[]);
    const link = (from: object, to: object): void => {
      around(from).push(to);
      around(to).push(from);
    };
    const linked = new Set<Edge<E, V>>();
    const linkEdge = (edge: Edge<E, V>): void => {
      linked.add(edge);
      if (edge.from === "value") link(edge, vertexOf(edge.value));
      for (const input of edge.ins) link(edge, input);
    };
    const entries = [...this];
    for (const [value, edge] of entries) {
      visitInputsFirst(edge, insOf, (part) => linked.has(part), linkEdge);
      link(edge, vertexOf(value));
    }
    const partOf = new Map<object, [V, Edge<E, V>][]>();
    const parts = stronglyConnected<object>(linked, around).map((nodes) => {
      const part: [V, Edge<E, V>][] = [];
      for (const node of nodes) partOf.set(node, part);
      return part;
    });
    for (const entry of entries) partOf.get(entry[1])?.push(entry);
    return parts.map((part) => Graph.from(part));
  }

  /** Whether `other` is a graph with the same edges, in any order. */
  equals(other: unknown): boolean {
    if (!(other instanceof Graph) || other.size !== this.size || other.hash !== this.hash) {
      return false;
    }
    if (other === this || lastEqual.get(other) === this) return true;
    const pool = new EdgePool<E, V>();
    const equal = [...other].every(([value, edge]) =>
      this.alike(value, edge).some((own) => pool.share(own.edge) === pool.share(edge)),
    );
    if (equal) lastEqual.set(other, this);
    return equal;
  }

  /** Each value vertex with an edge that leads into it, in the order they were added. */
  *[Symbol.iterator](): Iterator<[V, Edge<E, V>]> {
    for (const { value, edge } of this.entries) yield [value, edge];
  }

  /** @internal The same, with nothing made for each. */
  get entries(): readonly Entry<E, V>[] {
    this.listed ??= inOrder(trieItems(this.vertices));
    return this.listed;
  }

  toJSON(): GraphJSON<E, V> {
    return writeJSON(this);
  }

  private get vertices(): Trie<Vertex<E, V>> {
    this.contents ??= {
      trie: (this.listed as Entry<E, V>[]).reduce<Trie<Vertex<E, V>>>(
        (trie, entry) => withEntries(trie, entry, (bucket) => [...bucket, entry]),
        undefined,
      ),
    };
    return this.contents.trie;
  }

  private vertex(value: V): Vertex<E, V> | undefined {
    return vertexIn(this.vertices, value);
  }

  /** The entries of `value` whose edge has the hash of `edge`. */
  private alike(value: V, edge: Edge<E, V>): readonly Entry<E, V>[] {
    return bucketAt(this.vertex(value)?.entries, edge.hash);
  }

  private find(value: V, shared: Edge<E, V>): Entry<E, V> | undefined {
    return this.alike(value, shared).find((entry) => entry.edge === shared);
  }

  private changed(
    entry: Entry<E, V>,
    growth: 1 | -1,
    change: (bucket: readonly Entry<E, V>[]) => Entry<E, V>[],
  ): Graph<E, V> {
    const contents = { trie: withEntries(this.vertices, entry, change) };
    const hash = (this.hash + growth * hashOfEntry(entry)) | 0;
    return new Graph(this.pool, contents, undefined, this.nextSerial + 1, this.size + growth, hash);
  }
}

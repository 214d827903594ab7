/** A persistent map from 32-bit hashes to buckets. An update copies one short path. */
export type Trie<T> = Leaf<T> | Trie<T>[] | undefined;

interface Leaf<T> {
  readonly hash: number;
  readonly bucket: readonly T[];
}

const BITS = 4;
const MASK: number = (1 << BITS) - 1;

export function bucketAt<T>(trie: Trie<T>, hash: number): readonly T[] {
  let node = trie;
  for (let shift = 0; Array.isArray(node); shift += BITS) node = node[(hash >>> shift) & MASK];
  return node?.hash === hash ? node.bucket : [];
}

export function withBucket<T>(
  trie: Trie<T>,
  hash: number,
  bucket: readonly T[],
  shift: number = 0,
): Trie<T> {
  let children: Trie<T>[];
  if (Array.isArray(trie)) {
    children = trie.slice();
  } else if (trie === undefined || trie.hash === hash) {
    return bucket.length > 0 ? { hash, bucket } : undefined;
  } else {
    children = new Array(MASK + 1).fill(undefined);
    children[(trie.hash >>> shift) & MASK] = trie;
  }
  const index = (hash >>> shift) & MASK;
  children[index] = withBucket(children[index], hash, bucket, shift + BITS);
  return children;
}

export function trieItems<T>(trie: Trie<T>, into: T[] = []): T[] {
  if (Array.isArray(trie)) for (const child of trie) trieItems(child, into);
  else if (trie) for (const item of trie.bucket) into.push(item);
  return into;
}

const BUCKET_COUNT = 128;

function bucketOf(key: number | string): number {
  if (typeof key === 'number') return key % BUCKET_COUNT;
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (hash * 31 + key.charCodeAt(index)) | 0;
  return (hash >>> 0) % BUCKET_COUNT;
}

/** An immutable map whose versions share all but the buckets that differ, so a change copies little. */
export class SharedMap<Key extends number | string, Item> {
  constructor(
    private readonly buckets: readonly (ReadonlyMap<Key, Item> | undefined)[] = new Array(BUCKET_COUNT).fill(
      undefined,
    ),
  ) {}

  get(key: Key): Item | undefined {
    return this.buckets[bucketOf(key)]?.get(key);
  }

  /** A version in which each key has its new item, or none where that is `undefined`. */
  with(changes: ReadonlyMap<Key, Item | undefined>): SharedMap<Key, Item> {
    if (changes.size === 0) return this;
    const buckets = this.buckets.slice();
    for (const [key, item] of changes) {
      const index = bucketOf(key);
      const isCopied = buckets[index] !== this.buckets[index];
      const bucket = isCopied ? (buckets[index] as Map<Key, Item>) : new Map(buckets[index]);
      buckets[index] = bucket;
      if (item === undefined) bucket.delete(key);
      else bucket.set(key, item);
    }
    return new SharedMap(buckets);
  }

  items(): Item[] {
    return this.buckets.flatMap((bucket) => (bucket ? [...bucket.values()] : []));
  }

  keysChangedSince(older: SharedMap<Key, Item>): Key[] {
    const keys: Key[] = [];
    for (let index = 0; index < BUCKET_COUNT; index++) {
      const [before, after] = [older.buckets[index], this.buckets[index]];
      if (before === after) continue;
      for (const [key, item] of after ?? []) {
        if (before?.get(key) !== item) keys.push(key);
      }
      for (const key of before?.keys() ?? []) {
        if (!after?.has(key)) keys.push(key);
      }
    }
    return keys;
  }
}

const BITS = 5;
const MASK = (1 << BITS) - 1;
/** The root has a slot for each 2^15 keys, and grows as needed. The three levels under it have 32 each. */
const ROOT_SHIFT = 3 * BITS;

/** Its slots hold nodes, or at the last level items. */
type Node = unknown[];

const EMPTY: Node = [];

const slotOf = (key: number, shift: number): number =>
  shift === ROOT_SHIFT ? key >>> shift : (key >>> shift) & MASK;

/** A copy of a node with one key's item replaced, or undefined if that leaves it empty. */
function replaced(node: Node, shift: number, key: number, item: unknown): Node | undefined {
  const slot = slotOf(key, shift);
  const copy = node.slice();
  copy[slot] =
    shift === 0 ? item : replaced((node[slot] as Node | undefined) ?? EMPTY, shift - BITS, key, item);
  return copy[slot] !== undefined || copy.some((each) => each !== undefined) ? copy : undefined;
}

function collectItems(node: Node, shift: number, items: unknown[]): void {
  for (const each of node) {
    if (each === undefined) continue;
    if (shift === 0) items.push(each);
    else collectItems(each as Node, shift - BITS, items);
  }
}

function collectChanges(before: Node, after: Node, shift: number, firstKey: number, keys: number[]): void {
  for (let slot = 0, end = Math.max(before.length, after.length); slot < end; slot++) {
    if (before[slot] === after[slot]) continue;
    const key = firstKey + slot * 2 ** shift;
    if (shift === 0) keys.push(key);
    else
      collectChanges(
        (before[slot] ?? EMPTY) as Node,
        (after[slot] ?? EMPTY) as Node,
        shift - BITS,
        key,
        keys,
      );
  }
}

/**
 * An immutable map from unsigned 32-bit integers: a trie whose versions share all but the paths to what differs. A
 * change, and finding the changes between two versions, cost the same however many items there are.
 */
export class SharedMap<Item> {
  constructor(private readonly root: Node = EMPTY) {}

  get(key: number): Item | undefined {
    const upper = this.root[key >>> ROOT_SHIFT] as (Item[] | undefined)[][] | undefined;
    return upper?.[(key >>> (2 * BITS)) & MASK]?.[(key >>> BITS) & MASK]?.[key & MASK];
  }

  /** A version in which the key has this item, or none if that is `undefined`. */
  with(key: number, item: Item | undefined): SharedMap<Item> {
    return new SharedMap(replaced(this.root, ROOT_SHIFT, key, item));
  }

  /** By ascending key, like the keys below. */
  items(): Item[] {
    const items: Item[] = [];
    collectItems(this.root, ROOT_SHIFT, items);
    return items;
  }

  keysChangedSince(older: SharedMap<Item>): number[] {
    const keys: number[] = [];
    collectChanges(older.root, this.root, ROOT_SHIFT, 0, keys);
    return keys;
  }
}

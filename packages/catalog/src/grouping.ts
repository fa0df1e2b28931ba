import type { CatalogObject } from './objects.js';
import { SharedMap } from './shared-map.js';

/** One object before and after. It was made if `before` is null, and dropped if `after` is. */
export type ObjectChange = Readonly<{
  oid: number;
  before: CatalogObject | null;
  after: CatalogObject | null;
}>;

const NONE: readonly number[] = [];

/** The OIDs of objects, in ascending order, under each key that `keysOf` gives for them. */
export class Grouping<Key extends number | string> {
  constructor(
    private readonly keysOf: (object: CatalogObject) => readonly Key[],
    private readonly groups: SharedMap<Key, readonly number[]> = new SharedMap(),
  ) {}

  get(key: Key): readonly number[] {
    return this.groups.get(key) ?? NONE;
  }

  with(changes: readonly ObjectChange[]): Grouping<Key> {
    const changed = new Map<Key, readonly number[] | undefined>();
    const current = (key: Key): readonly number[] =>
      changed.has(key) ? (changed.get(key) ?? NONE) : this.get(key);
    for (const { oid, before, after } of changes) {
      const oldKeys = new Set(before && this.keysOf(before));
      for (const key of new Set(after && this.keysOf(after))) {
        if (!oldKeys.delete(key))
          changed.set(
            key,
            [...current(key), oid].sort((left, right) => left - right),
          );
      }
      for (const key of oldKeys) {
        const rest = current(key).filter((member) => member !== oid);
        changed.set(key, rest.length > 0 ? rest : undefined);
      }
    }
    return changed.size === 0 ? this : new Grouping(this.keysOf, this.groups.with(changed));
  }
}

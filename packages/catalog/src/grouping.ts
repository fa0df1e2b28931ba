import type { CatalogObject } from './objects.js';
import { SharedMap } from './shared-map.js';

/** One object before and after. It was made if `before` is null, and dropped if `after` is. */
export type ObjectChange = Readonly<{
  oid: number;
  before: CatalogObject | null;
  after: CatalogObject | null;
}>;

const NONE: readonly number[] = [];

/** The OIDs of objects, in ascending order, under each key that `keysOf` gives for them. It gives none twice. */
export class Grouping {
  constructor(
    private readonly keysOf: (object: CatalogObject) => readonly number[],
    private readonly groups: SharedMap<readonly number[]> = new SharedMap(),
  ) {}

  get(key: number): readonly number[] {
    return this.groups.get(key) ?? NONE;
  }

  with({ oid, before, after }: ObjectChange): Grouping {
    const oldKeys = before ? this.keysOf(before) : NONE;
    const newKeys = after ? this.keysOf(after) : NONE;
    let { groups } = this;
    for (const key of oldKeys) {
      if (newKeys.includes(key)) continue;
      const members = groups.get(key) ?? NONE;
      groups = groups.with(
        key,
        members.length > 1 ? members.toSpliced(members.lastIndexOf(oid), 1) : undefined,
      );
    }
    for (const key of newKeys) {
      if (oldKeys.includes(key)) continue;
      const members = groups.get(key) ?? NONE;
      groups = groups.with(
        key,
        members.toSpliced(members.findLastIndex((member) => member < oid) + 1, 0, oid),
      );
    }
    return groups === this.groups ? this : new Grouping(this.keysOf, groups);
  }
}

import type { Catalog } from '@minisql/catalog';
import type { Builtins } from '../../environment.js';

/** Where the objects of a database are: in its catalog, or built in. */
export type Sources = Readonly<{ catalog: Catalog; builtins: Builtins }>;

export interface Listing<Entry, From> {
  all(sources: From): readonly Entry[];
  find(oid: number, sources: From): Entry | undefined;
}

/** The objects of one class, which are gathered once for each catalog. */
export function listing<Entry extends Readonly<{ oid: number }>, From extends Sources = Sources>(
  gather: (sources: From) => readonly Entry[],
): Listing<Entry, From> {
  const cache = new WeakMap<
    Catalog,
    Readonly<{ entries: readonly Entry[]; byOid: ReadonlyMap<number, Entry> }>
  >();
  function gathered(sources: From): NonNullable<ReturnType<typeof cache.get>> {
    let known = cache.get(sources.catalog);
    if (!known) {
      const entries = gather(sources);
      known = { entries, byOid: new Map(entries.map((entry) => [entry.oid, entry])) };
      cache.set(sources.catalog, known);
    }
    return known;
  }
  return {
    all: (sources) => gathered(sources).entries,
    find: (oid, sources) => gathered(sources).byOid.get(oid),
  };
}

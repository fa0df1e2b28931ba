import type { Catalog } from './catalog.js';

/** A transaction's catalog as others will see it, with its new enum labels fit for use. */
export function committedCatalog(base: Catalog, changed: Catalog): Catalog {
  const enums = changed.changesSince(base).flatMap(({ after }) => (after?.kind === 'enum' ? after : []));
  return changed.with(
    enums.map((type) => ({
      ...type,
      labels: type.labels.map(({ oid, label, order }) => ({ oid, label, order })),
    })),
  );
}

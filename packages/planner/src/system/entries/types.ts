/** What pg_type lists. */
import { type Domain, ownsType, type TypeOwner, typeOidOf } from '@minisql/catalog';
import { arrayOf, baseType, builtinTypes, type SqlType } from '@minisql/types';
import { listing } from './listing.js';

export interface TypeEntry {
  readonly oid: number;
  readonly name: string;
  readonly schema: number;
  readonly type: SqlType;
  /** Absent for built-in types and for arrays. */
  readonly owner?: TypeOwner;
  readonly domain?: Domain;
}

export const types = listing(({ catalog }): TypeEntry[] => {
  const own = catalog.objects.filter(ownsType).map((owner) => catalog.type(typeOidOf(owner)));
  return [...builtinTypes, ...own].flatMap((type) => {
    const schema = catalog.schemaOfType(type);
    if (schema === undefined) return [];
    const owner = catalog.typeOwner(type.oid);
    const entry = {
      oid: type.oid,
      name: type.name,
      schema,
      type,
      owner,
      domain: owner?.kind === 'domain' ? owner : undefined,
    };
    if (type.arrayOid === 0) return entry;
    return [entry, { oid: type.arrayOid, name: `_${type.name}`, schema, type: arrayOf(type) }];
  });
});

/** How PostgreSQL would lay out a value, which some drivers read. */
export function storageOf(
  type: SqlType,
): Readonly<{ byValue: boolean; alignment: string; strategy: string }> {
  const { size, name } = baseType(type);
  const alignment =
    { 1: 'c', 2: 's', 8: 'd', 16: name === 'uuid' ? 'c' : 'd', 12: 'd', 64: 'c' }[size] ?? 'i';
  const variable = name === 'numeric' ? 'm' : 'x';
  return { byValue: size > 0 && size <= 8, alignment, strategy: size > 0 ? 'p' : variable };
}

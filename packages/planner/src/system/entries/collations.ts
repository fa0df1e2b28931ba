import { baseType, NAME, type SqlType } from '@minisql/types';

export type Collation = Readonly<{ oid: number; name: string; locale: string | null }>;

const DEFAULT: Collation = { oid: 100, name: 'default', locale: null };
const C: Collation = { oid: 950, name: 'C', locale: 'C' };

export const COLLATIONS: readonly Collation[] = [
  DEFAULT,
  C,
  { oid: 951, name: 'POSIX', locale: 'POSIX' },
  { oid: 12340, name: 'ucs_basic', locale: 'C' },
];

/** The collation of a type, or of a column that names its own. It is 0 for what is not text. */
export function collationOid(type: SqlType, name?: string): number {
  const scalar = baseType(type.element ?? type);
  if (scalar.category !== 'S') return 0;
  return (COLLATIONS.find((each) => each.name === name) ?? (scalar === NAME ? C : DEFAULT)).oid;
}

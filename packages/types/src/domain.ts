import type { SqlType, TypeIdentity } from './sql-type.js';

/** A type that behaves as its base does. Its constraints and its base's modifier are in the catalog. */
export function domainType({ base, ...identity }: TypeIdentity & Readonly<{ base: SqlType }>): SqlType {
  return { ...base, ...identity, base, preferred: false, modifier: undefined, extension: undefined };
}

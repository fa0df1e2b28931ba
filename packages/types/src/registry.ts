/** The types and casts that every database has. */

import { arrayOf } from './array/index.js';
import { BIT, bitCasts, VARBIT } from './bit/index.js';
import { BOOLEAN } from './boolean/index.js';
import { datetimeCasts, datetimeTypes } from './datetime/index.js';
import { jsonCasts } from './json/casts.js';
import { JSON_TYPE, JSONB } from './json/index.js';
import { JSONPATH } from './json-path/index.js';
import { numberCasts, numberTypes } from './numbers.js';
import { objectIdCasts, objectIdTypes } from './object-id/index.js';
import { pseudoTypes } from './pseudo.js';
import type { Cast, SqlType } from './sql-type.js';
import { systemCasts, systemTypes } from './system/index.js';
import { textCasts, textTypes } from './text/index.js';
import { TSVECTOR } from './text/search.js';

/** Without the array types, which `arrayOf` derives. */
export const builtinTypes: readonly SqlType[] = [
  BOOLEAN,
  ...numberTypes,
  ...textTypes,
  ...datetimeTypes,
  JSON_TYPE,
  JSONB,
  JSONPATH,
  BIT,
  VARBIT,
  ...objectIdTypes,
  ...systemTypes,
  ...pseudoTypes,
];

export const builtinCasts: readonly Cast[] = [
  ...numberCasts,
  ...bitCasts,
  ...textCasts,
  ...datetimeCasts,
  ...jsonCasts,
  ...objectIdCasts,
  ...systemCasts,
];

let typeIndex: ReadonlyMap<number | string, SqlType> | undefined;
let castIndex: ReadonlyMap<string, Cast> | undefined;

/** Finds a type or its array type by OID, or by its name in pg_type: `int4`, `_int4`. */
export function builtinType(oidOrName: number | string): SqlType | undefined {
  typeIndex ??= indexTypes();
  return typeIndex.get(oidOrName);
}

function indexTypes(): Map<number | string, SqlType> {
  const arrayTypes = builtinTypes.filter((type) => type.arrayOid !== 0).map(arrayOf);
  const index = new Map<number | string, SqlType>();
  for (const type of [...builtinTypes, ...arrayTypes]) index.set(type.oid, type).set(type.name, type);
  return index.set(TSVECTOR.oid, TSVECTOR);
}

/** The listed cast between exactly these two types. It does not look under domains. */
export function findCast(source: SqlType, target: SqlType): Cast | undefined {
  castIndex ??= new Map(builtinCasts.map((cast) => [castKey(cast.source, cast.target), cast]));
  return castIndex.get(castKey(source, target));
}

function castKey(source: SqlType, target: SqlType): string {
  return `${source.oid}>${target.oid}`;
}

import type { Catalog, SearchPath } from '@minisql/catalog';
import { BOOLEAN, INT4, NO_MODIFIER, NUMERIC, UNKNOWN, type ValueContext } from '@minisql/types';
import type { ExprOf } from '../plan/expression.js';
import { formatType } from './names.js';

export interface PrintContext {
  /** Names and enum labels are taken from it, so it may be newer than what is printed. */
  readonly catalog: Catalog;
  readonly searchPath: SearchPath;
  /** Prints constants. For a `regclass` it needs `objectNames`. */
  readonly context: ValueContext;
}

/** A constant carries its type, unless it would be read back as that type anyway. */
export function printConstant(
  { type, value }: ExprOf<'constant'>,
  { catalog, searchPath, context }: PrintContext,
  modifier: number = NO_MODIFIER,
): string {
  const label = type === UNKNOWN ? '' : `::${formatType(type, modifier, catalog, searchPath)}`;
  if (value === null) return `NULL${label}`;
  if (type.oid === BOOLEAN.oid) return String(value);
  const text = (catalog.typeOwner(type.oid) ? catalog.type(type.oid) : type).format(value, context);
  if (type.oid === INT4.oid && !text.startsWith('-')) return text;
  if (type.oid === NUMERIC.oid && /^\d+\.\d+$/.test(text))
    return modifier === NO_MODIFIER ? text : text + label;
  return `'${text.replaceAll("'", "''")}'${label}`;
}

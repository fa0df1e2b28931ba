/** Turns arguments of any type into text. */
import {
  BOOLEAN,
  BPCHAR,
  baseType,
  type Datum,
  type SqlType,
  type Value,
  withoutPadding,
} from '@minisql/types';
import type { Call } from '../context.js';

/** As `::text` does, which differs from printing for boolean and char(n). */
export function castToText(call: Call, argumentIndex: number, value: Datum): string {
  const type: SqlType = baseType(call.argumentTypes[argumentIndex]);
  if (type.oid === BOOLEAN.oid) return String(value);
  const text = type.format(value, call.context);
  return type.oid === BPCHAR.oid ? withoutPadding(text) : text;
}

/** Prints the variadic arguments, which follow `fixedCount` others. Those spread from an array share a type. */
export function printVariadic(call: Call, fixedCount: number, values: readonly Value[]): (string | null)[] {
  const { argumentTypes, context } = call;
  return values.map((value, index) => {
    const type = argumentTypes[Math.min(fixedCount + index, argumentTypes.length - 1)];
    return value === null ? null : type.format(value, context);
  });
}

export function quoteLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''").replaceAll('\\', '\\\\')}'`;
  return text.includes('\\') ? `E${quoted}` : quoted;
}

export function quoteNullable(text: string | null): string {
  return text === null ? 'NULL' : quoteLiteral(text);
}

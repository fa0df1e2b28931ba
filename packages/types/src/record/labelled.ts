/** A function that is declared to return plain `record` says only with each value what its fields are. */
import type { SqlType } from '../sql-type.js';
import type { SqlRecord, Value } from '../value.js';

const rowTypes = new WeakMap<SqlRecord, SqlType>();

/** A copy of a row that carries its type, for as long as it is not stored. */
export function labelledRecord(record: SqlRecord, type: SqlType): SqlRecord {
  const copy = [...record];
  rowTypes.set(copy, type);
  return copy;
}

/** The type that a value carries, if `declared` does not give its fields. */
export function actualType(declared: SqlType, value: Value): SqlType {
  return (declared.category === 'P' && !declared.fields && rowTypes.get(value as SqlRecord)) || declared;
}

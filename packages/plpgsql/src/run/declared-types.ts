import { SqlError, SqlState } from '@minisql/errors';
import type { TypeName } from '@minisql/parser';
import { baseType, NO_MODIFIER, RECORD, type SqlType } from '@minisql/types';
import type { Program, Variable } from '../syntax/tree.js';
import type { DeclaredType } from './host.js';

/** The types that a body does not name itself, and the way to look up those that it does. */
export interface TypeContext {
  /** With the actual types in place of polymorphic ones. */
  readonly parameters: readonly SqlType[];
  /** For a trigger function, the rows of its table. */
  readonly result: SqlType;
  resolve(name: TypeName): DeclaredType;
  rowTypeOf(schema: string | null, name: string): SqlType;
}

export const plain = (type: SqlType): DeclaredType => ({ type, modifier: NO_MODIFIER });

/** A `record` takes its fields from whatever is assigned to it. */
export const isOpenRecord = (type: SqlType): boolean => type.oid === RECORD.oid && type.fields === undefined;

function fieldType(row: SqlType, name: string): DeclaredType {
  const field = baseType(row).fields?.find((each) => each.name === name);
  if (field) return field;
  throw new SqlError(SqlState.undefinedColumn, `column "${name}" of relation "${row.name}" does not exist`);
}

function declaredType(
  { slot, name, type: source }: Variable,
  earlier: readonly DeclaredType[],
  context: TypeContext,
): DeclaredType {
  switch (source.kind) {
    case 'parameter':
      return plain(context.parameters[slot]);
    case 'result':
    case 'triggerRow':
      return plain(context.result);
    case 'fixed':
      return plain(source.type);
    case 'variable':
      if (source.field === null) return earlier[source.slot];
      // Before a trigger function is called, its rows have no fields.
      return isOpenRecord(earlier[source.slot].type)
        ? plain(RECORD)
        : fieldType(earlier[source.slot].type, source.field);
    case 'relation': {
      const row = context.rowTypeOf(source.schema, source.name);
      return source.column === null ? plain(row) : fieldType(row, source.column);
    }
    case 'named': {
      const resolved = context.resolve(source.name);
      if (resolved.type.category !== 'P' || resolved.type.oid === RECORD.oid) return resolved;
      throw new SqlError(
        SqlState.featureNotSupported,
        `variable "${name}" has pseudo-type ${resolved.type.displayName}`,
      );
    }
  }
}

/** The type of each variable, by slot. */
export function declaredTypesOf({ variables }: Program, context: TypeContext): DeclaredType[] {
  const types: DeclaredType[] = [];
  for (const variable of variables) types.push(declaredType(variable, types, context));
  return types;
}

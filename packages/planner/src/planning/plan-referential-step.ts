/** The statements that keep a foreign key true. Being ordinary SQL, they use indexes and wait like any other. */
import { columnNumbered, type ForeignKey, type Table } from '@minisql/catalog';
import { parseStatements, quoteIdentifier } from '@minisql/parser';
import type { Environment } from '../environment.js';
import type { PlannedStatement } from '../plan/statement.js';
import { type PlannableStatement, planStatement } from './plan-statement.js';

/**
 * Each takes a key as its parameters. `cascadeUpdate` takes the new key after the old. The key has the
 * referencing table's types in the `…OfChild` lookups, and the referenced table's in all others.
 */
export type ReferentialStep =
  | 'parentOfChild'
  | 'siblingOfChild'
  | 'parent'
  | 'child'
  | 'cascadeDelete'
  | 'cascadeUpdate'
  | `${'setNull' | 'setDefault'}On${'Delete' | 'Update'}`;

export function planReferentialStep(
  key: ForeignKey,
  step: ReferentialStep,
  environment: Environment,
): PlannedStatement {
  const { catalog, searchPath, builtins, context } = environment;
  const [child, parent] = [catalog.get('table', key.table), catalog.get('table', key.referencedTable)];
  const nameOf = (table: Table): string =>
    `${quoteIdentifier(catalog.schemaOf(table).name)}.${quoteIdentifier(table.name)}`;
  const namesOf = (table: Table, numbers: readonly number[]): string[] =>
    numbers.map((number) => quoteIdentifier(columnNumbered(table, number).name));
  const matching = (table: Table, numbers: readonly number[]): string =>
    namesOf(table, numbers)
      .map((name, index) => `${name} = $${index + 1}`)
      .join(' AND ');
  const children = matching(child, key.columns);
  const update = (numbers: readonly number[], value: (index: number) => string): string => {
    const assignments = namesOf(child, numbers).map((name, index) => `${name} = ${value(index)}`);
    return `UPDATE ${nameOf(child)} SET ${assignments.join(', ')} WHERE ${children}`;
  };

  function sqlOf(): string {
    switch (step) {
      case 'parentOfChild':
      case 'parent':
        return `SELECT FROM ${nameOf(parent)} WHERE ${matching(parent, key.referencedColumns)} FOR KEY SHARE`;
      case 'siblingOfChild':
      case 'child':
        return `SELECT FROM ${nameOf(child)} WHERE ${children} LIMIT 1 FOR KEY SHARE`;
      case 'cascadeDelete':
        return `DELETE FROM ${nameOf(child)} WHERE ${children}`;
      case 'cascadeUpdate':
        return update(key.columns, (index) => `$${key.columns.length + index + 1}`);
      default: {
        const columns = step.endsWith('Delete') ? (key.onDeleteColumns ?? key.columns) : key.columns;
        return update(columns, () => (step.startsWith('setNull') ? 'NULL' : 'DEFAULT'));
      }
    }
  }

  const [keyTable, keyColumns] = step.endsWith('OfChild')
    ? [child, key.columns]
    : [parent, key.referencedColumns];
  const types = keyColumns.map((number) => catalog.type(columnNumbered(keyTable, number).type));
  const parameterTypes = step === 'cascadeUpdate' ? [...types, ...types] : types;
  const [statement] = parseStatements(sqlOf()) as PlannableStatement[];
  return planStatement(statement, { catalog, searchPath, builtins, context, parameterTypes });
}

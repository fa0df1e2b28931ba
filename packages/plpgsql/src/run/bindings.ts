import { SqlError, SqlState } from '@minisql/errors';
import { walk } from '@minisql/parser';
import { baseType, RECORD, type SqlType } from '@minisql/types';
import { findVariable, type NameMatch } from '../syntax/namespace.js';
import type { EmbeddedSql, Variable } from '../syntax/tree.js';
import { isOpenRecord } from './declared-types.js';

export function notAssigned({ name }: Variable): SqlError {
  return new SqlError(SqlState.objectNotInPrerequisiteState, `record "${name}" is not assigned yet`, {
    detail: 'The tuple structure of a not-yet-assigned record is indeterminate.',
  });
}

export function noSuchField({ name }: Variable, field: string): SqlError {
  return new SqlError(SqlState.undefinedColumn, `record "${name}" has no field "${field}"`);
}

/** Each run of a dynamic query makes a new row type, which is mostly like the last. */
function isSameType(left: SqlType, right: SqlType): boolean {
  if (left === right) return true;
  const [ours, theirs] = [left.fields, right.fields];
  if (left.oid !== RECORD.oid || right.oid !== RECORD.oid || !ours || ours.length !== theirs?.length)
    return false;
  return ours.every(
    ({ name, type }, index) => name === theirs[index].name && isSameType(type, theirs[index].type),
  );
}

/** What the names in one statement mean, given the types that the variables have at one moment. */
export class Bindings {
  readonly #types: readonly SqlType[];
  /** Those that the statement may read. */
  readonly #slots: readonly number[];

  constructor(
    private readonly sql: EmbeddedSql,
    types: readonly SqlType[],
  ) {
    this.#types = [...types];
    const slots = new Set<number>();
    const note = (names: readonly string[]): void => {
      const match = this.#match(names);
      if (match) slots.add(match.variable.slot);
    };
    walk(sql.statement, (node) => {
      if (node.kind === 'column') note([...node.qualifiers, node.name]);
      else if (node.kind === 'star') note(node.qualifiers);
      else if (node.kind === 'parameter') note([`$${node.number}`]);
    });
    this.#slots = [...slots];
  }

  /** Whether a plan made with these bindings suits variables of these types. */
  holdFor(types: readonly SqlType[]): boolean {
    for (const slot of this.#slots) if (!isSameType(this.#types[slot], types[slot])) return false;
    return true;
  }

  /** The variable that `a.b.c` starts with, and how many of the names it takes. The rest are its fields. */
  find(names: readonly string[]): Readonly<{ index: number; type: SqlType; nameCount: number }> | undefined {
    const match = this.#match(names);
    if (!match) return undefined;
    const { variable, nameCount } = match;
    const type = this.#types[variable.slot];
    const field = names.at(nameCount);
    const { fields } = baseType(type);
    if (field !== undefined && !fields) throw notAssigned(variable);
    if (field !== undefined && !fields?.some(({ name }) => name === field))
      throw noSuchField(variable, field);
    return { index: variable.slot, type, nameCount };
  }

  #match(names: readonly string[]): NameMatch | undefined {
    return findVariable(
      this.sql.names,
      names,
      ({ slot }) => isOpenRecord(this.#types[slot]) || baseType(this.#types[slot]).fields !== undefined,
    );
  }
}

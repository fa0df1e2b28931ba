import { closestName, SqlError, SqlState } from '@minisql/errors';
import type { Connection, Field } from '@minisql/protocol';
import { builtinType, type SqlType } from '@minisql/types';
import { atomically } from '../atomically.js';
import { newColumnName, snakeCase } from './names.js';
import { familyOfType } from './notations/index.js';
import type { Notation } from './notations/notation.js';
import { Profile } from './profile.js';
import { excerpt, RowError } from './row-error.js';

const MOST_COLUMNS = 1600;

/** The table that an import fills. */
export class Target {
  /** The name as SQL. */
  readonly table: string;
  /** Null if the table is to be created. */
  readonly fields: readonly Field[] | null;

  private constructor(table: string, fields: readonly Field[] | null) {
    this.table = table;
    this.fields = fields;
  }

  static async find(connection: Connection, table: string): Promise<Target> {
    try {
      const { fields } = await atomically(connection, () =>
        connection.query(`SELECT * FROM ${table} LIMIT 0`),
      );
      return new Target(table, fields);
    } catch (error) {
      if (error instanceof SqlError && error.code === SqlState.undefinedTable) return new Target(table, null);
      throw error;
    }
  }

  /** The existing column that a heading stands for, whatever its case and punctuation. */
  fieldFor(heading: string): Field | undefined {
    const letters = (name: string): string => snakeCase(name).replaceAll('_', '') || name;
    return (
      this.fields?.find(({ name }) => name === heading) ??
      this.fields?.find(({ name }) => name === snakeCase(heading)) ??
      this.fields?.find(({ name }) => letters(name) === letters(heading))
    );
  }

  /** The column for a heading, given the columns of those before it. */
  nextColumnName(heading: string, taken: readonly string[], line: number): string {
    if (taken.length === MOST_COLUMNS) {
      throw new RowError(SqlState.tooManyColumns, `tables can have at most ${MOST_COLUMNS} columns`, {
        line,
      });
    }
    const made = newColumnName(heading, taken);
    if (this.fields === null) return made;
    // The table may come from an import of a file like this one, and so have the name that was made.
    const matches = [this.fieldFor(heading)?.name, this.fieldFor(made)?.name];
    const name = matches.find((match) => match !== undefined && !taken.includes(match));
    if (name === undefined) throw this.unmatched(heading, this.fields, line);
    return name;
  }

  /** The type of an existing column, if it is a built-in one. */
  typeOf(column: string): SqlType | undefined {
    const field = this.fields?.find(({ name }) => name === column);
    return field === undefined ? undefined : builtinType(field.dataTypeID);
  }

  profile(column: string, notations: readonly Notation[]): Profile {
    if (this.fields === null) return new Profile(column, notations, false);
    const wanted = familyOfType(this.typeOf(column));
    return new Profile(
      column,
      notations.filter(({ family }) => family === wanted),
      true,
    );
  }

  private unmatched(heading: string, fields: readonly Field[], line: number): RowError {
    if (this.fieldFor(heading) !== undefined) {
      return new RowError(SqlState.duplicateColumn, `column ${excerpt(heading)} is named twice`, { line });
    }
    const names = fields.map(({ name }) => name);
    const nearest = closestName(snakeCase(heading), names);
    return new RowError(SqlState.undefinedColumn, `table ${this.table} has no column ${excerpt(heading)}`, {
      line,
      detail: `Its columns are ${names.join(', ')}.`,
      hint:
        nearest === null
          ? 'Give --table for another table, or --no-header to fill the columns in their order.'
          : `Did you mean "${nearest}"?`,
    });
  }
}

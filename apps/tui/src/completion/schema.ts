import type { Connection } from '@minisql/protocol';

export interface Relation {
  readonly schema: string;
  readonly name: string;
  readonly kind: 'table' | 'view';
  /** Whether the search path finds it without its schema. */
  readonly isVisible: boolean;
  readonly columns: { name: string; type: string }[];
}

/** The names that completion offers. */
export type Schema = Readonly<{ relations: readonly Relation[]; functions: readonly string[] }>;

export const EMPTY_SCHEMA: Schema = { relations: [], functions: [] };

const COLUMNS = `
  SELECT n.nspname, c.relname, c.relkind = 'r', pg_table_is_visible(c.oid), a.attname,
    format_type(a.atttypid, a.atttypmod)
  FROM pg_catalog.pg_class c
    JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid
  WHERE c.relkind IN ('r', 'v', 'm') AND a.attnum > 0 AND NOT a.attisdropped
  ORDER BY c.relname, n.nspname, a.attnum`;

const FUNCTIONS = 'SELECT DISTINCT proname FROM pg_catalog.pg_proc ORDER BY 1';

type ColumnRow = [
  schema: string,
  name: string,
  isTable: boolean,
  isVisible: boolean,
  column: string,
  type: string,
];

export async function loadSchema(connection: Connection): Promise<Schema> {
  const options = { rowMode: 'array' } as const;
  const relations: Relation[] = [];
  const columns = await connection.query<ColumnRow>(COLUMNS, [], options);
  for (const [schema, name, isTable, isVisible, column, type] of columns.rows) {
    const last = relations.at(-1);
    if (last?.schema === schema && last.name === name) last.columns.push({ name: column, type });
    else
      relations.push({
        schema,
        name,
        kind: isTable ? 'table' : 'view',
        isVisible,
        columns: [{ name: column, type }],
      });
  }
  const functions = await connection.query<[string]>(FUNCTIONS, [], options);
  return { relations, functions: functions.rows.flat() };
}

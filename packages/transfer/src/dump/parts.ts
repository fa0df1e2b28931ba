/** The parts that relations and types are made of: columns, constraints, indexes and triggers. */
import { quoteIdentifier } from '@minisql/lexer';
import { type Catalog, groupBy } from './catalog.js';

/** `owner` is the OID of the relation or the domain. Names are quoted. */
type Part = Readonly<{ owner: number; name: string }>;
type DefinedPart = Part & Readonly<{ oid: number; definition: string }>;

export type Column = Part &
  Readonly<{
    number: number;
    type: string;
    /** Null unless it differs from the type's. */
    collation: string | null;
    isNotNull: boolean;
    /** The default, or what a generated column is computed from. */
    expression: string | null;
    isGenerated: boolean;
    identity: '' | 'a' | 'd';
  }>;
export type Constraint = DefinedPart & Readonly<{ kind: string; isValidated: boolean; index: number }>;
export type Index = DefinedPart;
export type Trigger = DefinedPart & Readonly<{ firing: string }>;

export interface Parts {
  columnsOf(owner: number): Column[];
  constraintsOf(owner: number): Constraint[];
  indexesOf(owner: number): Index[];
  triggersOf(owner: number): Trigger[];
}

export function collateClause(collation: string | null): string | null {
  return collation === null ? null : `COLLATE ${quoteIdentifier(collation)}`;
}

export async function readParts(catalog: Catalog): Promise<Parts> {
  async function read<Row extends Part>(sql: string): Promise<(owner: number) => Row[]> {
    const rows = (await catalog.rows<Row>(sql)).map((row) => ({ ...row, name: quoteIdentifier(row.name) }));
    return groupBy(rows, ({ owner }) => owner);
  }

  return {
    columnsOf: await read<Column>(`
      SELECT a.attrelid AS owner, a.attname AS name, a.attnum AS number,
        format_type(a.atttypid, a.atttypmod) AS type, l.collname AS collation, a.attnotnull AS "isNotNull",
        pg_get_expr(d.adbin, d.adrelid) AS expression, a.attgenerated = 's' AS "isGenerated",
        a.attidentity AS identity
      FROM pg_attribute a
      JOIN pg_class c ON c.oid = a.attrelid
      JOIN pg_type t ON t.oid = a.atttypid
      LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
      LEFT JOIN pg_collation l ON l.oid = a.attcollation AND a.attcollation <> t.typcollation
      WHERE ${catalog.inSchemas('c.relnamespace')} AND a.attnum > 0 AND NOT a.attisdropped
      ORDER BY a.attnum`),
    constraintsOf: await read<Constraint>(`
      SELECT oid, CASE WHEN contypid = 0 THEN conrelid ELSE contypid END AS owner, conname AS name,
        contype AS kind, convalidated AS "isValidated", conindid AS index, pg_get_constraintdef(oid) AS definition
      FROM pg_constraint
      WHERE ${catalog.inSchemas('connamespace')} AND contype <> 't'
      ORDER BY contype <> 'p', conname`),
    indexesOf: await read<Index>(`
      SELECT c.oid, i.indrelid AS owner, c.relname AS name, pg_get_indexdef(c.oid) AS definition
      FROM pg_index i
      JOIN pg_class c ON c.oid = i.indexrelid
      WHERE ${catalog.inSchemas('c.relnamespace')}
      ORDER BY c.relname`),
    triggersOf: await read<Trigger>(`
      SELECT oid, tgrelid AS owner, tgname AS name, tgenabled AS firing, pg_get_triggerdef(oid) AS definition
      FROM pg_trigger
      WHERE NOT tgisinternal
      ORDER BY tgname`),
  };
}

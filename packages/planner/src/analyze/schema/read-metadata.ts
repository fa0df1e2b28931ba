/** Reads a live database's schema from pg_catalog, with SQL that MiniSQL and PostgreSQL both answer. */
import { EXTENSION_VERSIONS } from '../../ddl/index.js';
import type { ColumnMetadata, Metadata, SchemaMetadata, TableMetadata } from './metadata.js';

/** A MiniSQL connection, or a client or pool of node-postgres. */
export interface Queryable {
  query(sql: string): Promise<{ rows: unknown[] }>;
}

type Member = Readonly<{ schema: string; name: string }>;
type RelationRow = Member & Readonly<{ oid: number; kind: string }>;
type ColumnRow = Required<ColumnMetadata> & Readonly<{ relation: number }>;
type KeyRow = Readonly<{ relation: number; isPrimary: boolean; columns: string[] }>;
type EnumRow = Member & Readonly<{ labels: string[] }>;

const IS_USERS = "left(n.nspname, 3) <> 'pg_' AND n.nspname <> 'information_schema'";

/** Joins the object's schema as `n`, if it is the user's object and no extension's. */
const inUserSchema = (object: string, namespace: string): string => `
  JOIN pg_namespace n ON n.oid = ${object}.${namespace} AND ${IS_USERS}
    AND ${object}.oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`;

const RELATIONS = `
  SELECT c.oid, n.nspname AS schema, c.relname AS name, c.relkind AS kind
  FROM pg_class c ${inUserSchema('c', 'relnamespace')}
  WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm', 'c') ORDER BY name`;

const COLUMNS = `
  SELECT attrelid AS relation, attname AS name, format_type(atttypid, atttypmod) AS type, NOT attnotnull AS nullable
  FROM pg_attribute JOIN pg_class c ON c.oid = attrelid ${inUserSchema('c', 'relnamespace')}
  WHERE attnum > 0 AND NOT attisdropped ORDER BY attnum`;

const KEYS = `
  SELECT conrelid AS relation, contype = 'p' AS "isPrimary", ARRAY(
    SELECT attname::text FROM unnest(conkey) WITH ORDINALITY AS part (number, place)
    JOIN pg_attribute ON attrelid = conrelid AND attnum = number ORDER BY place) AS columns
  FROM pg_constraint WHERE contype IN ('p', 'u') ORDER BY conname`;

const ENUMS = `
  SELECT n.nspname AS schema, t.typname AS name,
    ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS labels
  FROM pg_type t ${inUserSchema('t', 'typnamespace')} WHERE t.typtype = 'e' ORDER BY name`;

/** Domains, sequences, routines without their bodies, and what else ON CONFLICT can name. */
const DEFINITIONS = `
  SELECT format('CREATE DOMAIN %I.%I AS %s', n.nspname, t.typname, format_type(t.typbasetype, t.typtypmod)) AS sql
  FROM pg_type t ${inUserSchema('t', 'typnamespace')} WHERE t.typtype = 'd'
  UNION ALL
  SELECT format('CREATE SEQUENCE %I.%I', n.nspname, c.relname)
  FROM pg_class c ${inUserSchema('c', 'relnamespace')} WHERE c.relkind = 'S'
  UNION ALL
  SELECT format('CREATE %s %I.%I(%s)%s LANGUAGE plpgsql AS ''BEGIN END''',
    CASE p.prokind WHEN 'p' THEN 'PROCEDURE' ELSE 'FUNCTION' END, n.nspname, p.proname,
    pg_get_function_arguments(p.oid),
    ' RETURNS ' || pg_get_function_result(p.oid) || CASE p.provolatile WHEN 'i' THEN ' IMMUTABLE' ELSE '' END)
  FROM pg_proc p ${inUserSchema('p', 'pronamespace')} WHERE p.prokind IN ('f', 'p')
  UNION ALL
  SELECT pg_get_indexdef(indexrelid)
  FROM pg_index JOIN pg_class c ON c.oid = indrelid ${inUserSchema('c', 'relnamespace')}
  WHERE indisunique AND indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u'))
  UNION ALL
  SELECT format('ALTER TABLE %I.%I ADD CONSTRAINT %I %s', n.nspname, c.relname, conname,
    regexp_replace(pg_get_constraintdef(k.oid), '^PRIMARY KEY', 'UNIQUE'))
  FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid ${inUserSchema('c', 'relnamespace')}
  WHERE contype IN ('p', 'u') AND NOT (starts_with(conname, left(c.relname, 20)) AND conname ~ '_p?key[0-9]*$')
  ORDER BY sql`;

function byRelation<Row extends { relation: number }>(rows: readonly Row[]): (oid: number) => Row[] {
  const groups = new Map<number, Row[]>(rows.map(({ relation }) => [relation, []]));
  for (const row of rows) groups.get(row.relation)?.push(row);
  return (oid) => groups.get(oid) ?? [];
}

function tableOf(name: string, columns: readonly ColumnRow[], keys: readonly KeyRow[]): TableMetadata {
  const primaryKey = keys.find(({ isPrimary }) => isPrimary)?.columns;
  const uniqueKeys = keys.filter(({ isPrimary }) => !isPrimary).map((key) => key.columns);
  return {
    name,
    columns: columns.map(({ name, type, nullable }) => ({ name, type, nullable })),
    ...(primaryKey && { primaryKey }),
    ...(uniqueKeys.length > 0 && { uniqueKeys }),
  };
}

/** The schema of a live database, as `analyze` takes it and as metadata.json holds it. */
export async function readMetadata(database: Queryable): Promise<Metadata> {
  const rowsOf = async <Row>(sql: string): Promise<Row[]> => (await database.query(sql)).rows as Row[];
  const textsOf = async (sql: string): Promise<string[]> =>
    (await rowsOf<Record<string, string>>(sql)).flatMap((row) => Object.values(row)[0] ?? []);

  const relations = await rowsOf<RelationRow>(RELATIONS);
  const columnsOf = byRelation(await rowsOf<ColumnRow>(COLUMNS));
  const keysOf = byRelation(await rowsOf<KeyRow>(KEYS));
  const enums = await rowsOf<EnumRow>(ENUMS);
  const schemaNamed = (schema: string): SchemaMetadata => {
    const members = relations.filter((relation) => relation.schema === schema);
    const tablesIn = (rows: readonly RelationRow[]): TableMetadata[] =>
      rows.map(({ oid, name }) => tableOf(name, columnsOf(oid), keysOf(oid)));
    return {
      name: schema,
      tables: tablesIn(members.filter(({ kind }) => kind !== 'c')),
      enums: enums.filter((type) => type.schema === schema).map(({ name, labels }) => ({ name, labels })),
      compositeTypes: tablesIn(members.filter(({ kind }) => kind === 'c')),
    };
  };

  const schemas = await textsOf(`SELECT nspname FROM pg_namespace n WHERE ${IS_USERS} ORDER BY 1`);
  const extensions = await textsOf("SELECT extname FROM pg_extension WHERE extname <> 'plpgsql' ORDER BY 1");
  const [defaultSchema] = await textsOf('SELECT current_schema()');
  return {
    ...(schemas.includes(defaultSchema) && { defaultSchema }),
    extensions: extensions.filter((name) => EXTENSION_VERSIONS.has(name)),
    schemas: schemas.map(schemaNamed),
    definitions: await textsOf(DEFINITIONS),
  };
}

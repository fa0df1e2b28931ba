import { quoteIdentifier } from '@minisql/lexer';
import type { Connection } from '@minisql/protocol';
import { Catalog } from './catalog.js';
import { orderDefinitions } from './order.js';
import { readParts } from './parts.js';
import { readRelations } from './relations.js';
import { readRoutines } from './routines.js';
import { readSequences } from './sequences.js';
import { readTypes } from './types.js';
import type { TypeWriter } from './unsigned.js';

/** A dump without the rows. */
export interface Outline {
  readonly beforeRows: readonly string[];
  /** The tables whose rows belong in the dump. */
  readonly tables: readonly Readonly<{ name: string; copySubject: string }>[];
  readonly afterRows: readonly string[];
}

export interface OutlineOptions {
  /** The OID of the one relation to describe, or null for the whole database. */
  readonly relation: number | null;
  readonly withData: boolean;
  readonly writeType: TypeWriter;
}

async function schemasAndExtensions(catalog: Catalog): Promise<string[]> {
  const schemas = [...catalog.schemas].flatMap(([oid, name]) => [
    ...(name === 'public' ? [] : [`CREATE SCHEMA ${name}`]),
    ...catalog.comment(`SCHEMA ${name}`, oid),
  ]);
  const extensions = await catalog.rows<{ name: string; schema: string }>(`
    SELECT e.extname AS name, n.nspname AS schema
    FROM pg_extension e
    JOIN pg_namespace n ON n.oid = e.extnamespace
    WHERE e.extname <> 'plpgsql'
    ORDER BY e.extname`);
  return [
    ...schemas,
    ...extensions.map(
      ({ name, schema }) =>
        `CREATE EXTENSION IF NOT EXISTS ${quoteIdentifier(name)} WITH SCHEMA ${quoteIdentifier(schema)}`,
    ),
  ];
}

/** The search path must be empty, so that definitions name every object with its schema. */
export async function readOutline(connection: Connection, options: OutlineOptions): Promise<Outline> {
  const { relation, withData, writeType } = options;
  const catalog = await Catalog.open(connection, relation);
  const parts = await readParts(catalog);
  const sequences = await readSequences(catalog, withData);
  const all = [
    ...(await readTypes(catalog, parts, writeType)),
    ...(await readRoutines(catalog)),
    ...sequences.definitions,
    ...(await readRelations({ catalog, parts, sequences, writeType })),
  ];
  const ordered = orderDefinitions(
    all.filter(({ oid, owner }) => relation === null || [oid, owner].includes(relation)),
  );
  const definitions = ordered.map(({ definition }) => definition);
  return {
    beforeRows: [
      ...(relation === null ? await schemasAndExtensions(catalog) : []),
      ...ordered.flatMap(({ create }) => create),
      ...ordered.flatMap(({ postponed }) => postponed),
    ],
    tables: definitions.flatMap(({ name, copySubject }) =>
      withData && copySubject ? { name, copySubject } : [],
    ),
    afterRows: [
      ...definitions.flatMap(({ afterRows = [] }) => afterRows),
      ...definitions.flatMap(({ afterKeys = [] }) => afterKeys),
      ...(withData ? definitions.flatMap(({ state = [] }) => state) : []),
    ],
  };
}

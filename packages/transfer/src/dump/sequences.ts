import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type { Catalog, NamedRow } from './catalog.js';
import { type Definition, joinWords } from './definition.js';

interface SequenceRow extends NamedRow {
  type: string;
  start: string;
  increment: string;
  min: string;
  max: string;
  cache: string;
  cycles: boolean;
  /** The column that the sequence belongs to, if any. */
  table: number | null;
  tableName: string | null;
  column: string | null;
  isIdentity: boolean | null;
}

export interface Sequences {
  readonly definitions: Definition[];
  /** What follows AS IDENTITY for a column, whose name is quoted. */
  identityOptions(table: number, column: string): string;
}

const LARGEST_BY_TYPE = new Map([
  ['smallint', '32767'],
  ['integer', '2147483647'],
  ['bigint', '9223372036854775807'],
]);

/** The options that differ from those of a plain ascending sequence. */
function optionsOf({ type, start, increment, min, max, cache, cycles }: SequenceRow): string {
  const descends = increment.startsWith('-');
  return joinWords(
    increment !== '1' && `INCREMENT BY ${increment}`,
    (descends || min !== '1') && `MINVALUE ${min}`,
    (descends || max !== LARGEST_BY_TYPE.get(type)) && `MAXVALUE ${max}`,
    (descends || start !== min) && `START WITH ${start}`,
    cache !== '1' && `CACHE ${cache}`,
    cycles && 'CYCLE',
  );
}

async function stateOf(catalog: Catalog, name: string): Promise<string> {
  const [{ value, isCalled }] = await catalog.rows<{ value: string; isCalled: boolean }>(
    `SELECT last_value::text AS value, is_called AS "isCalled" FROM ${name}`,
  );
  // Unlike SELECT, this prints nothing when the dump is run.
  const call = `BEGIN PERFORM setval(${quoteLiteral(name)}, ${quoteLiteral(value)}, ${isCalled}); END`;
  return call.includes('$$') ? `DO ${quoteLiteral(call)}` : `DO $$${call}$$`;
}

function definitionOf(catalog: Catalog, sequence: SequenceRow, state: string[]): Definition {
  const { oid, name, type, table, tableName, column, isIdentity } = sequence;
  const common = { oid, name, state, owner: table ?? undefined };
  const comment = catalog.comment(`SEQUENCE ${name}`, oid);
  const tableSql = `${catalog.schemas.get(sequence.namespace)}.${quoteIdentifier(tableName ?? '')}`;
  // An identity column makes its own sequence, so whatever uses that has to wait for the table.
  if (isIdentity) return { ...common, needs: tableSql, create: () => comment };
  return {
    ...common,
    create: () => [
      joinWords(`CREATE SEQUENCE ${name}`, type !== 'bigint' && `AS ${type}`, optionsOf(sequence)),
      ...comment,
    ],
    afterRows:
      column === null ? [] : [`ALTER SEQUENCE ${name} OWNED BY ${tableSql}.${quoteIdentifier(column)}`],
  };
}

export async function readSequences(catalog: Catalog, withState: boolean): Promise<Sequences> {
  const sequences = await catalog.objects<SequenceRow>(`
    SELECT c.oid, c.relnamespace AS namespace, c.relname AS name, format_type(s.seqtypid, NULL) AS type,
      s.seqstart::text AS start, s.seqincrement::text AS increment, s.seqmin::text AS min, s.seqmax::text AS max,
      s.seqcache::text AS cache, s.seqcycle AS cycles,
      t.oid AS "table", t.relname AS "tableName", a.attname AS "column", d.deptype = 'i' AS "isIdentity"
    FROM pg_sequence s
    JOIN pg_class c ON c.oid = s.seqrelid
    LEFT JOIN pg_depend d ON d.objid = c.oid AND d.refobjsubid > 0 AND d.deptype IN ('a', 'i')
    LEFT JOIN pg_class t ON t.oid = d.refobjid
    LEFT JOIN pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
    WHERE ${catalog.inSchemas('c.relnamespace')}
    ORDER BY c.relname`);
  const definitions: Definition[] = [];
  const identities = new Map<string, string>();
  for (const sequence of sequences) {
    const { name, table, column, isIdentity } = sequence;
    definitions.push(definitionOf(catalog, sequence, withState ? [await stateOf(catalog, name)] : []));
    if (isIdentity && column !== null) {
      identities.set(
        `${table}.${quoteIdentifier(column)}`,
        `(${joinWords('SEQUENCE NAME', name, optionsOf(sequence))})`,
      );
    }
  }
  return { definitions, identityOptions: (table, column) => identities.get(`${table}.${column}`) ?? '' };
}

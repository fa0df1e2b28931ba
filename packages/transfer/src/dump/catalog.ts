import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type { Connection } from '@minisql/protocol';

const FIRST_USER_OID = 16384;

/** A relation, a type or a routine. */
export interface NamedRow {
  oid: number;
  namespace: number;
  name: string;
}

export function groupBy<Row, Key>(rows: readonly Row[], keyOf: (row: Row) => Key): (key: Key) => Row[] {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row)) ?? [];
    groups.set(keyOf(row), group);
    group.push(row);
  }
  return (key) => groups.get(key) ?? [];
}

/** Reads the user's objects from pg_catalog, with SQL that MiniSQL and PostgreSQL both answer. */
export class Catalog {
  private readonly connection: Connection;
  /** The names of the schemas that are read, by OID. */
  readonly schemas = new Map<number, string>();
  /** In PostgreSQL, an extension's objects lie among the user's. */
  private readonly extensionMembers = new Set<number>();
  private readonly comments = new Map<string, string>();

  private constructor(connection: Connection) {
    this.connection = connection;
  }

  /** `relation` limits the catalog to that relation's schema, which may be the temporary one. */
  static async open(connection: Connection, relation: number | null): Promise<Catalog> {
    const catalog = new Catalog(connection);
    const wanted =
      relation === null
        ? "left(nspname, 3) <> 'pg_' AND nspname <> 'information_schema'"
        : `oid IN (SELECT relnamespace FROM pg_class WHERE oid = ${relation})`;
    const schemas = await catalog.rows<NamedRow>(
      `SELECT oid, nspname AS name FROM pg_namespace WHERE ${wanted} ORDER BY nspname`,
    );
    for (const { oid, name } of schemas) catalog.schemas.set(oid, quoteIdentifier(name));
    const members = await catalog.rows<{ objid: number }>("SELECT objid FROM pg_depend WHERE deptype = 'e'");
    for (const { objid } of members) catalog.extensionMembers.add(objid);
    const comments = await catalog.rows<{ objoid: number; objsubid: number; description: string }>(
      `SELECT objoid, objsubid, description FROM pg_description WHERE objoid >= ${FIRST_USER_OID}`,
    );
    for (const { objoid, objsubid, description } of comments) {
      catalog.comments.set(`${objoid}.${objsubid}`, description);
    }
    return catalog;
  }

  /** A condition that `column` is the OID of one of the schemas. */
  inSchemas(column: string): string {
    return `${column} IN (${[0, ...this.schemas.keys()].join(', ')})`;
  }

  async rows<Row>(sql: string): Promise<Row[]> {
    return (await this.connection.query<Row>(sql)).rows;
  }

  /** The rows that belong to no extension, each with its name qualified and quoted. */
  async objects<Row extends NamedRow>(sql: string): Promise<Row[]> {
    return (await this.rows<Row>(sql))
      .filter(({ oid }) => !this.extensionMembers.has(oid))
      .map((row) => ({ ...row, name: `${this.schemas.get(row.namespace)}.${quoteIdentifier(row.name)}` }));
  }

  /** The COMMENT statement of an object, or of a relation's column, if it has a comment. */
  comment(subject: string, oid: number, columnNumber = 0): string[] {
    const text = this.comments.get(`${oid}.${columnNumber}`);
    return text === undefined ? [] : [`COMMENT ON ${subject} IS ${quoteLiteral(text)}`];
  }
}

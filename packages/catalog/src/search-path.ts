/** Where a connection looks for names. It holds names, not OIDs, since its schemas need not exist. */
export interface SearchPath {
  /** The entries of the `search_path` setting, with `$user` replaced. */
  readonly schemas: readonly string[];
  /** The name of the connection's own temporary schema, which `pg_temp` stands for: `pg_temp_3`. */
  readonly temporary: string;
}

/** A name as a statement gives it. */
export type ObjectName = Readonly<{ schema: string | null; name: string }>;

export const PG_CATALOG_OID = 11;
export const PUBLIC_OID = 2200;
export const INFORMATION_SCHEMA_OID = 13000;

/** The path under which stored SQL is printed: it leaves only built-in names unqualified. */
export const EMPTY_SEARCH_PATH: SearchPath = { schemas: [], temporary: 'pg_temp_0' };

/** The temporary schema and pg_catalog come first, unless the path gives them a place. */
export function searchOrder({ schemas }: SearchPath): string[] {
  return [...['pg_temp', 'pg_catalog'].filter((name) => !schemas.includes(name)), ...schemas];
}

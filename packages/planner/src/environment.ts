/** Everything that planning may look at. It includes no rows. */
import type { Catalog, CatalogRelation, SearchPath, Table, View } from '@minisql/catalog';
import type { FunctionContext, SqlFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import type { ObjectNames, RecordField, SqlType, Value, ValueContext } from '@minisql/types';
import type { Expr } from './plan/expression.js';

/** The session, as running code that reads the catalog sees it. */
export interface CatalogContext extends FunctionContext {
  readonly catalog: Catalog;
  readonly searchPath: SearchPath;
}

/** A relation whose rows are derived from the catalog or the session each time it is read. */
export interface SystemTable {
  readonly kind: 'systemTable';
  readonly oid: number;
  readonly schema: 'pg_catalog' | 'information_schema';
  readonly name: string;
  /** Whether it is listed as a view, as it is in PostgreSQL. */
  readonly isView: boolean;
  readonly columns: readonly RecordField[];
  scan(context: CatalogContext): SystemRows;
}

/** A cell is worked out when it is read, so a query pays only for the rows and columns that it gets to. */
export interface SystemRows {
  readonly length: number;
  cell(row: number, position: number): Value;
}

/** The names that a running session knows and a catalog does not. */
export interface ServerNames {
  readonly databaseName: string;
  roles(): readonly Readonly<{ oid: number; name: string }>[];
}

/** What every database has. It is handed to the binder, because some of it is built on the binder. */
export interface Builtins {
  functionsNamed(name: string): readonly SqlFunction[];
  functionNames(): Iterable<string>;
  relation(schema: string, name: string): SystemTable | undefined;
  relations(): readonly SystemTable[];
  /** What lets `'orders'::regclass` name an object of this catalog. */
  objectNames(catalog: Catalog, searchPath: SearchPath, server?: ServerNames): ObjectNames;
}

export interface ColumnStatistics {
  readonly distinct: number;
  readonly nullShare: number;
  /** As values of the column's type, where they are known. */
  readonly min: Value;
  readonly max: Value;
}

export interface Statistics {
  rowCount(table: Table): number;
  column(table: Table, position: number): ColumnStatistics;
}

/** A column that a name in the query resolved to. */
export interface ResolvedColumn {
  /** The name or alias of the FROM item, or null for a column that a join merges or a join's own. */
  readonly qualifier: string | null;
  readonly name: string;
  readonly value: Expr;
  /** Where the FROM item is a table or a view: which, and the column's position in it. */
  readonly origin: Readonly<{ relation: Table | View; position: number; node: ast.TableRef | null }> | null;
}

/** Is told what each name resolved to. It hears nothing of the insides of views and stored expressions. */
export interface BindObserver {
  relation?(node: ast.TableRef, relation: CatalogRelation | SystemTable): void;
  column?(node: ast.ColumnRef, column: ResolvedColumn): void;
  star?(node: ast.Star, columns: readonly ResolvedColumn[]): void;
  /** The type of the record in `(record).name` or `(record).*`. */
  field?(node: ast.FieldAccess, record: SqlType): void;
  /** The two columns behind each name of USING or NATURAL. */
  using?(node: ast.Join, pairs: readonly (readonly [ResolvedColumn, ResolvedColumn])[]): void;
  type?(node: ast.TypeName, type: SqlType): void;
  call?(node: ast.FunctionCall, callee: SqlFunction): void;
  /** A literal that was read as a value of some type. */
  literal?(span: ast.Expr['span'] | undefined, type: SqlType, value: Value): void;
  /** A primary key on which a GROUP BY relies. */
  constraint?(oid: number): void;
}

/** The variables of a running function, each of which is passed as a parameter. */
export interface Variables {
  /** Finds the longest start of `a.b.c` that names a variable. The rest are then its fields. */
  find(names: readonly string[]): Readonly<{ index: number; type: SqlType; nameCount: number }> | undefined;
  /** What a name means when it is both a column and a variable. */
  readonly onConflict: 'error' | 'variable' | 'column';
  /** A trigger's transition tables, which hide tables of the same names. */
  readonly tables?: readonly SystemTable[];
}

export interface Environment {
  readonly catalog: Catalog;
  readonly searchPath: SearchPath;
  readonly builtins: Builtins;
  /** The settings under which literals are read. A plan holds only while those that were read do. */
  readonly context: ValueContext;
  /** Those that are known. The others are inferred. Without this, a `$1` is an error. */
  readonly parameterTypes?: readonly (SqlType | undefined)[];
  readonly variables?: Variables;
  readonly statistics?: Statistics;
  readonly observer?: BindObserver;
  /** False runs queries as written, which tests compare with the optimized ones. */
  readonly optimize?: boolean;
}

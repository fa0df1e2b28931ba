import type { Alias, NodeOf, QualifiedName, TypeName } from './common.js';
import type { Expr, SortKey, WindowSpec } from './expression.js';
import type { WriteStatement } from './write.js';

/** `TABLE t` is given as `SELECT * FROM t`. Parentheses leave no node: their clauses join the query inside. */
export type Query = Select | SetOperation | Values;

/** What may surround any form of query. */
export type QueryClauses = Readonly<{
  with: WithClause | null;
  orderBy: readonly SortKey[];
  /** `LIMIT ALL` is a null literal, and `FETCH FIRST ROW ONLY` the number 1. */
  limit: Expr | null;
  offset: Expr | null;
  withTies: boolean;
  locking: readonly LockingClause[];
}>;

export type Select = NodeOf<
  'select',
  QueryClauses & {
    /** Also true for DISTINCT ON. */
    distinct: boolean;
    distinctOn: readonly Expr[];
    targets: readonly Target[];
    from: readonly FromItem[];
    where: Expr | null;
    groupBy: readonly GroupItem[];
    /** `GROUP BY DISTINCT` */
    groupDistinct: boolean;
    having: Expr | null;
    windows: readonly NamedWindow[];
  }
>;

export type SetOperation = NodeOf<
  'setOperation',
  QueryClauses & { operator: 'union' | 'intersect' | 'except'; all: boolean; left: Query; right: Query }
>;

export type Values = NodeOf<'values', QueryClauses & { rows: readonly (readonly Expr[])[] }>;

/** An item of a select list or of RETURNING */
export type Target = NodeOf<'target', { expression: Expr; alias: string | null }>;

/** `(a, b)` in GROUP BY is a `row` that is not explicit. */
export type GroupItem = Expr | GroupingSet;

/** `()`, `ROLLUP (…)`, `CUBE (…)` or `GROUPING SETS (…)` */
export type GroupingSet = NodeOf<
  'groupingSet',
  { type: 'empty' | 'rollup' | 'cube' | 'sets'; items: readonly GroupItem[] }
>;

export type NamedWindow = NodeOf<'namedWindow', { name: string; window: WindowSpec }>;

/** `FOR UPDATE [OF tables] [NOWAIT | SKIP LOCKED]` */
export type LockingClause = NodeOf<
  'locking',
  {
    strength: 'update' | 'no key update' | 'share' | 'key share';
    tables: readonly QualifiedName[];
    wait: 'nowait' | 'skip locked' | null;
  }
>;

export type WithClause = NodeOf<'with', { recursive: boolean; tables: readonly CommonTable[] }>;

/** `name (columns) AS [[NOT] MATERIALIZED] (query)` */
export type CommonTable = NodeOf<
  'commonTable',
  {
    name: string;
    columns: readonly string[];
    materialized: boolean | null;
    query: Query | WriteStatement;
    search: SearchClause | null;
    cycle: CycleClause | null;
  }
>;

/** `SEARCH DEPTH FIRST BY columns SET sequenceColumn` */
export type SearchClause = NodeOf<
  'search',
  { order: 'depth' | 'breadth'; columns: readonly string[]; sequenceColumn: string }
>;

/** `CYCLE columns SET markColumn [TO markValue DEFAULT markDefault] USING pathColumn` */
export type CycleClause = NodeOf<
  'cycle',
  {
    columns: readonly string[];
    markColumn: string;
    markValue: Expr | null;
    markDefault: Expr | null;
    pathColumn: string;
  }
>;

export type FromItem = TableRef | DerivedTable | FunctionTable | Join;

/** `[ONLY] name [AS alias]`. Without inheritance ONLY changes nothing. */
export type TableRef = NodeOf<
  'table',
  { name: QualifiedName; only: boolean; alias: Alias | null; sample?: TableSample }
>;

/** `TABLESAMPLE method (args) [REPEATABLE (seed)]` */
export type TableSample = NodeOf<
  'tableSample',
  { method: QualifiedName; args: readonly Expr[]; seed: Expr | null }
>;

/** `[LATERAL] (query) AS alias` */
export type DerivedTable = NodeOf<'derivedTable', { lateral: boolean; query: Query; alias: Alias }>;

/** `f(x)` or `ROWS FROM (f(x), g(y))`, then `[WITH ORDINALITY] [AS alias]` */
export type FunctionTable = NodeOf<
  'functionTable',
  { lateral: boolean; functions: readonly TableFunction[]; ordinality: boolean; alias: Alias | null }
>;

/** A call and its column definition list, wherever that was written: `f(x) AS t (a int, b text)` */
export type TableFunction = NodeOf<'tableFunction', { call: Expr; columns: readonly TypedName[] }>;

/** `name type [COLLATE collation]` */
export type TypedName = NodeOf<
  'typedName',
  { name: string; type: TypeName; collation: QualifiedName | null }
>;

export type Join = NodeOf<
  'join',
  {
    type: 'inner' | 'left' | 'right' | 'full' | 'cross';
    natural: boolean;
    left: FromItem;
    right: FromItem;
    on: Expr | null;
    using: readonly string[];
    /** `USING (id) AS usingAlias` */
    usingAlias: string | null;
    /** `(a JOIN b ON …) AS alias` */
    alias: Alias | null;
  }
>;

/** What names mean at one place in a statement. */
import type { Table, View } from '@minisql/catalog';
import type { Span } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { SqlType, ValueContext } from '@minisql/types';
import type { Environment, ResolvedColumn } from '../environment.js';
import type { Column, Expr } from '../plan/expression.js';
import type { AggregateCall, Plan, SetCall, SortKey, TableSource, WindowCall } from '../plan/plan.js';
import type { Output, TableUse } from '../plan/statement.js';

export interface BoundOutput extends Output {
  /** An untyped literal or parameter, where the query's user asked to give it a type itself. */
  readonly untyped?: Expr;
}

export type BoundQuery = Readonly<{ plan: Plan; outputs: readonly BoundOutput[] }>;
export type BoundWrite = Readonly<{ plan: Plan; outputs: readonly BoundOutput[] | null }>;

/** The state of one statement's binding, and the way back into its mutually recursive parts. */
export interface Binder {
  readonly environment: Environment;
  readonly literalContext: ValueContext;
  /** Filled in as uses of the parameters settle them. */
  readonly parameterTypes: (SqlType | undefined)[];
  /** The mentions of parameters that have no type yet, by where they start. */
  readonly untypedParameters: Map<number, ast.Parameter>;
  readonly tables: TableUse[];
  /** The views being expanded, outermost first. */
  readonly views: readonly number[];
  expr(node: ast.Expr, scope: Scope): Expr;
  query(node: ast.Query, scope: Scope, keepUntyped?: boolean): BoundQuery;
  write(node: ast.WriteStatement, scope: Scope, counted: boolean): BoundWrite;
  /** An empty scope for text from the catalog, which sees nothing of the statement. */
  storedScope(view?: number): Scope;
}

/** A table, subquery, function or join in FROM. */
export interface RangeItem {
  readonly name: string | null;
  /** Of a table or view without an alias, which `schema.table.column` can then name. */
  readonly schema?: string;
  readonly columns: readonly ResolvedColumn[];
  /** The inputs of a join are reached by their names only, since the join has all their columns. */
  readonly qualifiedOnly?: boolean;
  readonly relation?: Table | View;
  readonly source?: TableSource;
  /** Of a table, which then has the system columns. */
  readonly tableOid?: number;
  /** Of a write's target, as RETURNING sees it. */
  readonly returned?: Readonly<{ xmax?: Expr }>;
  /** A view or subquery with tables in it, which a locking clause reaches. */
  readonly readsTables?: boolean;
  /** Those tables, if they can be locked from outside it. */
  readonly lockable?: readonly TableSource[];
  /** Of a function that returns a named composite type. */
  readonly rowType?: SqlType;
  /** A function of a base type, whose name alone means its value and not a row. */
  readonly scalar?: boolean;
  /** On the padded side of an outer join: a column that is null exactly when the whole row is. */
  readonly presence?: Column;
}

export interface WindowGroup {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly calls: WindowCall[];
}

export type GroupingCall = Readonly<{ column: Column; args: readonly Expr[]; span: Span }>;

/** The calls of one SELECT that are steps of its plan. In its expressions, each is replaced by a column. */
export interface QueryLevel {
  readonly aggregates: AggregateCall[];
  readonly groupings: GroupingCall[];
  readonly windows: WindowGroup[];
  readonly sets: SetCall[];
  readonly namedWindows: readonly ast.NamedWindow[];
  /** Whether GROUP BY or DISTINCT will look for expressions that are the same. */
  readonly matchesExpressions?: boolean;
}

export type CommonTableLookup = (node: ast.TableRef) => BoundQuery | undefined;

export interface Scope {
  readonly binder: Binder;
  readonly parent: Scope | null;
  readonly items: readonly RangeItem[];
  /** Items of this query that may not be used from here, with the SQLSTATE for trying. */
  readonly unreachable?: Readonly<{ items: readonly RangeItem[]; code: string }>;
  readonly commonTables?: CommonTableLookup;
  readonly level?: QueryLevel;
  /** While FROM is bound: the query's FOR UPDATE clauses. */
  readonly locking?: readonly ast.LockingClause[];
  /** As messages name it: `WHERE`, `check constraints`. */
  readonly clause: string;
  readonly allows?: readonly ('aggregate' | 'window' | 'set')[];
  /** Subqueries are refused in the expressions of a table's definition. */
  readonly standalone?: boolean;
}

export function rootScope(binder: Binder): Scope {
  return { binder, parent: null, items: [], clause: 'this context' };
}

export function childScope(parent: Scope, items: readonly RangeItem[] = []): Scope {
  return { binder: parent.binder, parent, items, clause: 'FROM clause' };
}

export function inClause(scope: Scope, clause: string, allows: Scope['allows'] = []): Scope {
  return { ...scope, clause, allows };
}

export function newLevel(namedWindows: readonly ast.NamedWindow[] = []): QueryLevel {
  return { aggregates: [], groupings: [], windows: [], sets: [], namedWindows };
}

/** A scope and those around it, innermost first. */
export function scopesFrom(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let each: Scope | null = scope; each; each = each.parent) scopes.push(each);
  return scopes;
}

export function bind(node: ast.Expr, scope: Scope): Expr {
  return scope.binder.expr(node, scope);
}

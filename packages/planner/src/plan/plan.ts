/**
 * Plans. The binder builds them and the optimizer rewrites them, bringing in `indexScan` and `hashLookup`.
 *
 * Every join is a loop over its left side that runs its right side for each row, and the right side may
 * use the left's columns. A hash join is such a loop over a `hashLookup`, an index join one over an
 * `indexScan`. The same two steps make a correlated subquery cheap wherever it stands, so that a filter
 * on EXISTS is a semi join and one on NOT EXISTS an anti join.
 */
import type { Index, Table, View } from '@minisql/catalog';
import type {
  AggregateFunction,
  OrderedSetFunction,
  ScalarFunction,
  SetFunction,
  WindowFunction,
} from '@minisql/functions';
import type { SqlType } from '@minisql/types';
import type { SystemTable } from '../environment.js';
import type { Binding, Column, Expr } from './expression.js';

export type SortKey = Readonly<{ value: Expr; descending: boolean; nullsFirst: boolean }>;

/** A plan with the columns, in order, that its user reads. */
export type Relation = Readonly<{ plan: Plan; columns: readonly Column[] }>;

/** One mention of a table: a column for each of the table's, and one for the row version's id. */
export type TableSource = Readonly<{
  table: Table;
  alias: string;
  columns: readonly Column[];
  rowId: Column;
}>;

export type Bound = Readonly<{ value: Expr; inclusive: boolean }>;

/** Equal values for an index's first keys, and then bounds or an array of values for the next. */
export interface IndexRange {
  readonly equal: readonly Expr[];
  readonly lower: Bound | null;
  readonly upper: Bound | null;
  readonly anyOf: Expr | null;
}

export interface AggregateCall {
  readonly column: Column;
  readonly callee: AggregateFunction | OrderedSetFunction;
  /** For an ordered-set aggregate, the direct arguments. The sorted ones are `orderBy`. */
  readonly args: readonly Expr[];
  readonly distinct: boolean;
  readonly filter: Expr | null;
  readonly orderBy: readonly SortKey[];
}

export type FrameBound =
  | Readonly<{ kind: 'unbounded' | 'current' }>
  /** In RANGE mode, `shift` moves the sort key by the offset, in the direction that the bound lies. */
  | Readonly<{
      kind: 'preceding' | 'following';
      offset: Expr;
      shift: Readonly<{ key: Expr; limit: Expr }> | null;
    }>;

export interface Frame {
  readonly mode: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude: 'none' | 'current' | 'group' | 'ties';
}

export interface WindowCall {
  readonly column: Column;
  readonly callee: AggregateFunction | WindowFunction;
  readonly args: readonly Expr[];
  readonly filter: Expr | null;
  readonly frame: Frame;
}

/** A call that gives rows. A scalar function in FROM gives one. */
export interface SetCall {
  readonly column: Column;
  readonly callee: SetFunction | ScalarFunction;
  readonly args: readonly Expr[];
  readonly spread: boolean;
  readonly returnType: SqlType;
}

/** Names a WITH query. It is a column, so that a scan of it depends on it as on any outer value. */
export type SharedQuery = Column;

export type RowLockMode = 'keyShare' | 'share' | 'noKeyUpdate' | 'update';
export type RowLock = Readonly<{ source: TableSource; mode: RowLockMode; wait: 'wait' | 'nowait' | 'skip' }>;

/** A value for each column of a table. Null leaves it as it is, or to its generation expression. */
export type Assignments = readonly (Expr | null)[];

export interface OnConflict {
  /** The unique indexes whose conflicts are handled. */
  readonly arbiters: readonly Index[];
  /** Reads the row in the way as the target's columns, and the proposed one as `excluded`. */
  readonly update: Readonly<{
    excluded: readonly Column[];
    /** For RETURNING: whether the row was updated and not inserted. */
    marker: Column;
    values: Assignments;
    condition: Expr | null;
  }> | null;
}

export type MergeClause = Readonly<{
  matched: boolean;
  condition: Expr | null;
  action: 'insert' | 'update' | 'delete' | 'nothing';
  values: Assignments;
}>;

/** The write that a view's triggers take over. `assigned` has the numbers of the columns that an update sets. */
export type InsteadOf = Readonly<{
  view: View;
  event: 'insert' | 'update' | 'delete';
  assigned: readonly number[];
}>;

/** After a write, the target's columns hold the row as written (or deleted), for RETURNING. */
interface Write {
  readonly input: Plan;
  readonly target: TableSource;
  /** Whether its rows are the statement's count. Those of a write in WITH are not. */
  readonly counted: boolean;
}

/** The conditions that must still hold if another transaction has replaced a row since it was read. */
interface Rechecked {
  readonly recheck: readonly Expr[];
}

type Node<Kind> = Readonly<{ kind: Kind }>;

export type Plan =
  | (Node<'scan'> & Readonly<{ source: TableSource }>)
  | (Node<'indexScan'> &
      Readonly<{ source: TableSource; index: Index; range: IndexRange; backward: boolean; unique: boolean }>)
  | (Node<'systemScan'> & Readonly<{ table: SystemTable; columns: readonly Column[] }>)
  | (Node<'values'> & Readonly<{ columns: readonly Column[]; rows: readonly (readonly Expr[])[] }>)
  /** The rows that COPY hands in while the statement runs. */
  | (Node<'inputRows'> & Readonly<{ columns: readonly Column[] }>)
  /** The conditions are tested in order. */
  | (Node<'filter'> & Readonly<{ input: Plan; conditions: readonly Expr[] }>)
  /** Adds columns to its input's. The executor computes only those that are used. */
  | (Node<'project'> & Readonly<{ input: Plan; bindings: readonly Binding[] }>)
  /** For each input row, the rows of several calls side by side, the shorter ones padded with nulls. */
  | (Node<'expand'> & Readonly<{ input: Plan; calls: readonly SetCall[]; ordinality: Column | null }>)
  | (Node<'join'> &
      Readonly<{ type: 'inner' | 'left' | 'full'; left: Plan; right: Plan; conditions: readonly Expr[] }>)
  /** The input's rows whose `keys` equal the `probes`. The input is read once, however often this runs. */
  | (Node<'hashLookup'> &
      Readonly<{ input: Plan; keys: readonly Expr[]; probes: readonly Expr[]; unique: boolean }>)
  /** Each of the `sets` lists positions in `keys`, and its own position is the value of `column`. */
  | (Node<'aggregate'> &
      Readonly<{
        input: Plan;
        keys: readonly Binding[];
        /** The positions of the keys that follow from the others, and so need not be compared. */
        dependent?: readonly number[];
        calls: readonly AggregateCall[];
        grouping: Readonly<{ sets: readonly (readonly number[])[]; column: Column }> | null;
      }>)
  | (Node<'window'> &
      Readonly<{
        input: Plan;
        partitionBy: readonly Expr[];
        orderBy: readonly SortKey[];
        calls: readonly WindowCall[];
      }>)
  /** With `keep`, which is a LIMIT and perhaps an OFFSET, only that many of the first rows are wanted. */
  | (Node<'sort'> & Readonly<{ input: Plan; keys: readonly SortKey[]; keep: readonly Expr[] | null }>)
  /** The first row with each value of `keys`. */
  | (Node<'distinct'> & Readonly<{ input: Plan; keys: readonly Expr[] }>)
  | (Node<'limit'> &
      Readonly<{ input: Plan; count: Expr | null; offset: Expr | null; ties: readonly Expr[] | null }>)
  | (Node<'append'> & Readonly<{ inputs: readonly Relation[]; columns: readonly Column[] }>)
  /** The rows of `left`, with its columns, that are or are not in `right`. */
  | (Node<'setFilter'> &
      Readonly<{ operator: 'intersect' | 'except'; all: boolean; left: Relation; right: Relation }>)
  /** A query that `writes` runs to its end even if nothing reads it. A `free` one may be inlined. */
  | (Node<'with'> &
      Readonly<{
        input: Plan;
        query: SharedQuery;
        definition: Relation;
        mode: 'free' | 'materialized' | 'writes';
      }>)
  | (Node<'sharedScan'> & Readonly<{ query: SharedQuery; columns: readonly Column[] }>)
  /** `step` runs until it adds nothing, reading the previous round's rows as `query`. */
  | (Node<'recursion'> &
      Readonly<{
        query: SharedQuery;
        start: Relation;
        step: Relation;
        distinct: boolean;
        columns: readonly Column[];
      }>)
  | (Node<'lock'> & Rechecked & Readonly<{ input: Plan; locks: readonly RowLock[] }>)
  | (Node<'insert'> &
      Write &
      Readonly<{ values: Assignments; onConflict: OnConflict | null; insteadOf?: InsteadOf }>)
  | (Node<'update'> & Write & Rechecked & Readonly<{ values: Assignments }>)
  | (Node<'delete'> & Write & Rechecked)
  /** The input is the source, left-joined to the target on `recheck`. */
  | (Node<'merge'> & Write & Rechecked & Readonly<{ clauses: readonly MergeClause[] }>);

export type PlanOf<Kind extends Plan['kind']> = Extract<Plan, { kind: Kind }>;

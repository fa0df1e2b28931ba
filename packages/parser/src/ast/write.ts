import type { NodeOf } from './common.js';
import type { Expr, Subscript } from './expression.js';
import type { FromItem, Query, TableRef, Target, WithClause } from './query.js';
import type { IndexElement } from './table.js';

export type WriteStatement = Insert | Update | Delete | Merge;

/** A column that is written, or a part of it: `tags[1]`, `address.city`. A string in `path` is a field. */
export type ColumnTarget = NodeOf<'columnTarget', { name: string; path: readonly (Subscript | string)[] }>;

export type Assignment =
  | NodeOf<'assignment', { target: ColumnTarget; value: Expr }>
  /** `(a, b) = value`, where a valid `value` is a row or a subquery */
  | NodeOf<'rowAssignment', { targets: readonly ColumnTarget[]; value: Expr }>;

export type Insert = NodeOf<
  'insert',
  {
    with: WithClause | null;
    table: TableRef;
    columns: readonly ColumnTarget[];
    overriding: 'system' | 'user' | null;
    /** Null for DEFAULT VALUES. */
    source: Query | null;
    onConflict: OnConflict | null;
    returning: readonly Target[];
  }
>;

/** `ON CONFLICT [(elements) [WHERE indexWhere] | ON CONSTRAINT constraint] DO …` */
export type OnConflict = NodeOf<
  'onConflict',
  {
    elements: readonly IndexElement[];
    indexWhere: Expr | null;
    constraint: string | null;
    action: 'nothing' | 'update';
    assignments: readonly Assignment[];
    where: Expr | null;
  }
>;

export type Update = NodeOf<
  'update',
  {
    with: WithClause | null;
    table: TableRef;
    assignments: readonly Assignment[];
    from: readonly FromItem[];
    where: Expr | null;
    returning: readonly Target[];
  }
>;

export type Delete = NodeOf<
  'delete',
  {
    with: WithClause | null;
    table: TableRef;
    using: readonly FromItem[];
    where: Expr | null;
    returning: readonly Target[];
  }
>;

export type Merge = NodeOf<
  'merge',
  { with: WithClause | null; table: TableRef; source: FromItem; on: Expr; clauses: readonly MergeClause[] }
>;

/** `WHEN [NOT] MATCHED [AND condition] THEN action` */
export type MergeClause = NodeOf<
  'mergeClause',
  { matched: boolean; condition: Expr | null; action: MergeAction }
>;

export type MergeAction =
  | NodeOf<'mergeUpdate', { assignments: readonly Assignment[] }>
  | NodeOf<'mergeDelete'>
  /** `values` is null for DEFAULT VALUES. */
  | NodeOf<
      'mergeInsert',
      {
        columns: readonly ColumnTarget[];
        overriding: 'system' | 'user' | null;
        values: readonly Expr[] | null;
      }
    >
  | NodeOf<'mergeNothing'>;

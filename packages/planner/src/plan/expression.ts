/** Bound expressions: every name is resolved, every type is known, and every conversion is spelled out. */
import type { Span } from '@minisql/errors';
import type { Comparison, ScalarFunction } from '@minisql/functions';
import type { Datum, SqlType, Value, ValueContext } from '@minisql/types';
import type { Plan } from './plan.js';

/**
 * A value that one step of a plan produces for each row. Columns are told apart by identity, never by
 * position, so a step can move without renumbering, and a correlated subquery simply uses an outer one.
 */
export interface Column {
  readonly name: string;
  readonly type: SqlType;
  readonly modifier: number;
  /** The name of the table or alias that it comes from, for messages and EXPLAIN. */
  readonly qualifier?: string;
}

export type Binding = Readonly<{ column: Column; value: Expr }>;

export type Conversion = (value: Datum, context: ValueContext) => Datum;

/** `[upper]`, or in a slice `[lower:upper]` with either left out. */
export type Subscript = Readonly<{ lower: Expr | null; upper: Expr | null }>;

export type DomainCheck = Readonly<{ name: string; condition: Expr }>;

type Node<Kind> = Readonly<{
  kind: Kind;
  type: SqlType;
  span?: Span;
  /** Where it was written as a keyword, such as `CURRENT_DATE`, which is how it prints. */
  keyword?: string;
}>;

export type Expr =
  /** While its type is `unknown`, the value is the literal's text. */
  | (Node<'constant'> & Readonly<{ value: Value }>)
  /** `$1` has index 0. */
  | (Node<'parameter'> & Readonly<{ index: number }>)
  | (Node<'column'> & Readonly<{ column: Column }>)
  /**
   * A function or an operator. With `spread`, the last argument is an array of the variadic ones. With `sqlSyntax`,
   * it was written and is printed as in `EXTRACT(year FROM x)`. The last `omitted` arguments are defaults.
   */
  | (Node<'call'> &
      Readonly<{
        callee: ScalarFunction;
        args: readonly Expr[];
        spread?: boolean;
        sqlSyntax?: boolean;
        omitted?: number;
      }>)
  /** `convert` applies the modifier too. It is null where the value stays as it is. */
  | (Node<'cast'> &
      Readonly<{
        operand: Expr;
        modifier: number;
        convert: Conversion | null;
        contextual: boolean;
        implicit: boolean;
      }>)
  /** Admits a value to a domain. The checks read it as `subject`. */
  | (Node<'domain'> &
      Readonly<{
        operand: Expr;
        subject: Column;
        notNull: boolean;
        checks: readonly DomainCheck[];
        implicit: boolean;
      }>)
  /** Both sides are held, and compare, the same way. */
  | (Node<'compare'> & Readonly<{ operator: Comparison; left: Expr; right: Expr }>)
  /** `left IS DISTINCT FROM right` */
  | (Node<'distinct'> & Readonly<{ left: Expr; right: Expr }>)
  /** `left operator ANY (array)`, or ALL. An IN list is one of these. */
  | (Node<'quantified'> &
      Readonly<{ operator: Comparison | ScalarFunction; all: boolean; left: Expr; array: Expr }>)
  | (Node<'and'> & Readonly<{ operands: readonly Expr[] }>)
  | (Node<'or'> & Readonly<{ operands: readonly Expr[] }>)
  | (Node<'not'> & Readonly<{ operand: Expr }>)
  /** On a record, it asks about every field. */
  | (Node<'isNull'> & Readonly<{ operand: Expr; negated: boolean }>)
  /** `operand IS [NOT] TRUE`, or FALSE. */
  | (Node<'isTruth'> & Readonly<{ operand: Expr; truth: boolean; negated: boolean }>)
  /** In `CASE x WHEN 1 …`, x is the `subject`, and each condition compares its column. */
  | (Node<'case'> &
      Readonly<{
        subject: Binding | null;
        branches: readonly Readonly<{ when: Expr; result: Expr }>[];
        otherwise: Expr;
      }>)
  | (Node<'coalesce'> & Readonly<{ operands: readonly Expr[] }>)
  | (Node<'nullif'> & Readonly<{ left: Expr; right: Expr }>)
  | (Node<'extreme'> & Readonly<{ which: 'greatest' | 'least'; operands: readonly Expr[] }>)
  /** With `stacked`, the elements are arrays that become the rows of this one. */
  | (Node<'array'> & Readonly<{ elements: readonly Expr[]; stacked: boolean }>)
  | (Node<'row'> & Readonly<{ fields: readonly Expr[] }>)
  | (Node<'field'> & Readonly<{ record: Expr; index: number }>)
  /** Of an array or of jsonb. */
  | (Node<'subscript'> & Readonly<{ container: Expr; subscripts: readonly Subscript[]; slice: boolean }>)
  /**
   * What `value` gives over the plan's rows: its only value, an array of all, whether it is true for any
   * (IN, ANY), or just whether there is a row.
   */
  | (Node<'subquery'> &
      Readonly<{
        mode: 'scalar' | 'array' | 'any' | 'exists';
        plan: Plan;
        value: Expr;
        /** Its text, where GROUP BY or DISTINCT must tell that two are the same. */
        text?: string;
      }>);

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

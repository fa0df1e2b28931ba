import type { NodeOf, NullsOrder, QualifiedName, SortDirection, TypeName } from './common.js';
import type { Query } from './query.js';

export type Expr =
  | Literal
  | Parameter
  | ColumnRef
  | Star
  | FieldAccess
  | SubscriptExpr
  | UnaryExpr
  | BinaryExpr
  | LogicalExpr
  | NotExpr
  | IsTest
  | DistinctTest
  | BetweenExpr
  | LikeExpr
  | InList
  | QuantifiedArray
  | QuantifiedQuery
  | SubqueryExpr
  | CaseExpr
  | CastExpr
  | CollateExpr
  | FunctionCall
  | SpecialCall
  | ValueFunction
  | ArrayExpr
  | RowExpr
  | DefaultExpr
  | CurrentOf;

export type Literal =
  /** `42` or `-1.5e3`, as written. A minus sign before a number is part of it. */
  | NodeOf<'number', { text: string }>
  | NodeOf<'string', { value: string }>
  /** `B'101'` has the value `b101`, and `X'1F'` the value `x1F`. */
  | NodeOf<'bitString', { value: string }>
  | NodeOf<'boolean', { value: boolean }>
  | NodeOf<'null'>;

/** `$1` has the number 1. */
export type Parameter = NodeOf<'parameter', { number: number }>;

/** `price`, `orders.price` or `shop.orders.price` */
export type ColumnRef = NodeOf<'column', { qualifiers: readonly string[]; name: string }>;

/** `*` or `orders.*` */
export type Star = NodeOf<'star', { qualifiers: readonly string[] }>;

/** `(operand).name`, or `(operand).*` when `name` is null */
export type FieldAccess = NodeOf<'field', { operand: Expr; name: string | null }>;

/** `[upper]`, or the slice `[lower:upper]`, where either bound may be left out */
export type Subscript = NodeOf<'index', { slice: boolean; lower: Expr | null; upper: Expr | null }>;

/** `operand[1][2:3]`: adjacent subscripts share one node. */
export type SubscriptExpr = NodeOf<'subscript', { operand: Expr; subscripts: readonly Subscript[] }>;

/** `-operand` */
export type UnaryExpr = NodeOf<'unary', { operator: string; operand: Expr }>;

/** `left + right`. `!=` is given as `<>`, and `OPERATOR(pg_catalog.+)` as `+`. */
export type BinaryExpr = NodeOf<'binary', { operator: string; left: Expr; right: Expr }>;

/** `a OR b OR c` is one node with three operands. */
export type LogicalExpr = NodeOf<'logical', { operator: 'and' | 'or'; operands: readonly Expr[] }>;

export type NotExpr = NodeOf<'not', { operand: Expr }>;

/** `operand IS [NOT] NULL`, and the like */
export type IsTest = NodeOf<
  'is',
  { operand: Expr; test: 'null' | 'true' | 'false' | 'unknown'; negated: boolean }
>;

/** `left IS [NOT] DISTINCT FROM right` */
export type DistinctTest = NodeOf<'isDistinct', { left: Expr; right: Expr; negated: boolean }>;

/** `operand [NOT] BETWEEN [SYMMETRIC] low AND high` */
export type BetweenExpr = NodeOf<
  'between',
  { operand: Expr; low: Expr; high: Expr; negated: boolean; symmetric: boolean }
>;

/** `operand [NOT] LIKE pattern [ESCAPE escape]`, `ILIKE` or `SIMILAR TO` */
export type LikeExpr = NodeOf<
  'like',
  {
    operator: 'like' | 'ilike' | 'similar';
    operand: Expr;
    pattern: Expr;
    escape: Expr | null;
    negated: boolean;
  }
>;

/** `operand [NOT] IN (a, b)` */
export type InList = NodeOf<'inList', { operand: Expr; list: readonly Expr[]; negated: boolean }>;

/** `left = ANY (array)`. In both quantified forms, `LIKE` is the operator `~~` and `NOT ILIKE` is `!~~*`. */
export type QuantifiedArray = NodeOf<
  'quantifiedArray',
  { operator: string; quantifier: 'any' | 'all'; left: Expr; array: Expr }
>;

/** `left > ALL (query)`. `IN (query)` is `= ANY`, and `NOT IN (query)` is that under a `not`. */
export type QuantifiedQuery = NodeOf<
  'quantifiedQuery',
  { operator: string; quantifier: 'any' | 'all'; left: Expr; query: Query }
>;

/** `(query)`, `EXISTS (query)` or `ARRAY (query)` */
export type SubqueryExpr = NodeOf<'subquery', { form: 'scalar' | 'exists' | 'array'; query: Query }>;

export type CaseBranch = NodeOf<'when', { condition: Expr; result: Expr }>;

/** `CASE [operand] WHEN … THEN … [ELSE otherwise] END` */
export type CaseExpr = NodeOf<
  'case',
  { operand: Expr | null; branches: readonly CaseBranch[]; otherwise: Expr | null }
>;

/** `CAST (operand AS type)`, `operand::type` or `date '2024-01-01'` */
export type CastExpr = NodeOf<'cast', { operand: Expr; type: TypeName }>;

export type CollateExpr = NodeOf<'collate', { operand: Expr; collation: QualifiedName }>;

/** `name([DISTINCT] args [ORDER BY …]) [WITHIN GROUP (…)] [FILTER (WHERE …)] [OVER …]` */
export type FunctionCall = NodeOf<
  'call',
  {
    schema: string | null;
    name: string;
    args: readonly Expr[];
    /** The names of the last arguments, those written `name => value`. */
    argumentNames: readonly string[];
    /**
     * Written in SQL's own syntax, and given here as PostgreSQL calls it: `extract('year', x)`, `substring`,
     * `btrim`, `ltrim`, `rtrim`, `position(text, sought)`, `overlay`, `timezone(zone, x)`, `overlaps`,
     * `normalize`, `is_normalized` and `pg_collation_for`. Such a call always means the built-in function.
     */
    sqlSyntax: boolean;
    /** `count(*)` */
    star: boolean;
    distinct: boolean;
    /** The last argument is marked `VARIADIC`. */
    variadic: boolean;
    orderBy: readonly SortKey[];
    /** `orderBy` was written as `WITHIN GROUP (ORDER BY …)`. */
    withinGroup: boolean;
    filter: Expr | null;
    /** A string is `OVER name`, which unlike `OVER (name)` may name a window that has a frame. */
    over: WindowSpec | string | null;
  }
>;

/** What looks like a call but has typing or evaluation rules of its own. */
export type SpecialCall = NodeOf<
  'specialCall',
  { name: 'coalesce' | 'nullif' | 'greatest' | 'least' | 'grouping'; args: readonly Expr[] }
>;

export type ValueFunctionName =
  | 'current_date'
  | 'current_time'
  | 'current_timestamp'
  | 'localtime'
  | 'localtimestamp'
  | 'current_role'
  | 'current_user'
  | 'session_user'
  | 'user'
  | 'current_catalog'
  | 'current_schema';

/** `CURRENT_DATE` or `CURRENT_TIMESTAMP(3)` */
export type ValueFunction = NodeOf<'valueFunction', { name: ValueFunctionName; precision: number | null }>;

/** `ARRAY[a, b]`, and each inner `[a, b]` */
export type ArrayExpr = NodeOf<'array', { elements: readonly Expr[] }>;

/** `ROW(a, b)` when explicit, otherwise `(a, b)` */
export type RowExpr = NodeOf<'row', { fields: readonly Expr[]; explicit: boolean }>;

/** `DEFAULT`, which parses anywhere and means something only as a column's new value */
export type DefaultExpr = NodeOf<'default'>;

/** `CURRENT OF cursor`, only as the whole WHERE of an UPDATE or DELETE */
export type CurrentOf = NodeOf<'currentOf', { cursor: string }>;

/** `expression [ASC | DESC | USING operator] [NULLS FIRST | LAST]`. `USING <` and `USING >` become a direction. */
export type SortKey = NodeOf<
  'sortKey',
  { expression: Expr; direction: SortDirection | null; nulls: NullsOrder | null }
>;

/** `([base] [PARTITION BY …] [ORDER BY …] [frame])` */
export type WindowSpec = NodeOf<
  'window',
  {
    base: string | null;
    partitionBy: readonly Expr[];
    orderBy: readonly SortKey[];
    frame: WindowFrame | null;
  }
>;

/** The parser has checked that `end` is not before `start`. An end left out is the current row. */
export type WindowFrame = NodeOf<
  'frame',
  {
    unit: 'rows' | 'range' | 'groups';
    start: FrameBound;
    end: FrameBound;
    exclude: 'current row' | 'group' | 'ties' | null;
  }
>;

/** `offset` is there for `preceding` and `following`. */
export type FrameBound = NodeOf<
  'frameBound',
  {
    type: 'unbounded preceding' | 'preceding' | 'current row' | 'following' | 'unbounded following';
    offset: Expr | null;
  }
>;

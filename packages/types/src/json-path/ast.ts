/** The syntax tree of an SQL/JSON path. */
import type { Numeric } from '../value.js';

export type JsonPath = Readonly<{ strict: boolean; body: PathExpr }>;

export type PathExpr =
  | Readonly<{ kind: 'literal'; value: null | boolean | string | Numeric }>
  /** The document, the item that a filter tests, and an array's last index */
  | Readonly<{ kind: '$' | '@' | 'last' }>
  /** `$name` */
  | Readonly<{ kind: 'variable'; name: string }>
  /** `base.a[0] ? (@ > 1)` */
  | Readonly<{ kind: 'access'; base: PathExpr; steps: readonly PathStep[] }>
  | Readonly<{ kind: 'sign'; operator: '+' | '-'; operand: PathExpr }>
  | Readonly<{ kind: 'arithmetic'; operator: PathArithmetic; left: PathExpr; right: PathExpr }>
  | PathPredicate;

export type PathArithmetic = '+' | '-' | '*' | '/' | '%';
export type PathComparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'starts with';

export type PathPredicate =
  | Readonly<{ kind: 'comparison'; operator: PathComparison; left: PathExpr; right: PathExpr }>
  | Readonly<{ kind: 'logical'; operator: '&&' | '||'; left: PathPredicate; right: PathPredicate }>
  | Readonly<{ kind: 'not' | 'isUnknown'; operand: PathPredicate }>
  | Readonly<{ kind: 'exists'; operand: PathExpr }>
  /** `operand like_regex "pattern" flag "i"` */
  | Readonly<{ kind: 'likeRegex'; operand: PathExpr; pattern: string; flags: string }>;

export const PATH_METHODS = ['type', 'size', 'double', 'abs', 'floor', 'ceiling', 'keyvalue'] as const;
export type PathMethod = (typeof PATH_METHODS)[number];

/** `from`, or `from to to` */
export type PathSubscript = Readonly<{ from: PathExpr; to: PathExpr | null }>;

export type PathStep =
  /** `.key` */
  | Readonly<{ kind: 'member'; key: string }>
  | Readonly<{ kind: '.*' | '[*]' }>
  /** `[0, 2 to last]` */
  | Readonly<{ kind: 'elements'; subscripts: readonly PathSubscript[] }>
  /** `.**{first to last}`, where the word `last` is `Infinity` */
  | Readonly<{ kind: 'descendants'; first: number; last: number }>
  /** `? (condition)` */
  | Readonly<{ kind: 'filter'; condition: PathPredicate }>
  /** `.datetime()` or `.datetime("template")` */
  | Readonly<{ kind: 'datetime'; template: string | null }>
  /** `.size()` */
  | Readonly<{ kind: 'method'; name: PathMethod }>;

const PREDICATE_KINDS: readonly string[] = [
  'comparison',
  'logical',
  'not',
  'isUnknown',
  'exists',
  'likeRegex',
];

export function isPathPredicate(expr: PathExpr): expr is PathPredicate {
  return PREDICATE_KINDS.includes(expr.kind);
}

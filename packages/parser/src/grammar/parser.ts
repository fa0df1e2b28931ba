import { SqlError, SqlState } from '@minisql/errors';
import type {
  Expr,
  Persistence,
  QualifiedName,
  Query,
  Statement,
  Target,
  WriteStatement,
} from '../ast/index.js';
import { Cursor } from './cursor.js';

/** The rules that call each other. They are reached through the parser, so that modules form no cycle. */
export interface RecursiveRules {
  /** Takes operators that bind tighter than `precedence`. A `restricted` one takes none that are words. */
  expression(parser: Parser, precedence: number, restricted: boolean): Expr;
  /** With `first`, goes on from a query in parentheses that was already read. */
  query(parser: Parser, first?: Query): Query;
  queryOrWrite(parser: Parser): Query | WriteStatement;
  statement(parser: Parser): Statement;
}

/** A `SELECT … INTO` that waits for its statement to claim it. */
export type IntoClause = Readonly<{
  targets: readonly Target[];
  name: QualifiedName;
  persistence: Persistence;
}>;

/** The greatest height of a tree. It leaves every later recursive pass room on the stack. */
const MOST_LEVELS = 1000;

/** The levels that each kind of nesting counts for, by the stack that it takes. */
export const Levels = { expression: 2, join: 2, query: 4 } as const;

export class Parser extends Cursor {
  readonly rules: RecursiveRules;
  into: IntoClause | null = null;
  private depth = 0;
  /** The deepest level of the subtree being read. */
  private deepest = 0;

  constructor(rules: RecursiveRules, source: string, offset = 0) {
    super(source, offset);
    this.rules = rules;
  }

  /** Forgets the statement that was given up halfway. */
  reset(): void {
    this.into = null;
    this.depth = 0;
  }

  /** Starts a subtree. The result is for `leave`. */
  enter(levels: number): number {
    const outer = this.deepest;
    this.depth += levels;
    this.deepest = this.depth;
    this.checkHeight();
    return outer;
  }

  leave(levels: number, outer: number): void {
    this.depth -= levels;
    if (outer > this.deepest) this.deepest = outer;
  }

  /** The subtree read so far gets a parent, as in `a + b + c`: the tree grows with no recursion here. */
  sink(): void {
    this.deepest++;
    this.checkHeight();
  }

  private checkHeight(): void {
    if (this.deepest <= MOST_LEVELS) return;
    throw new SqlError(SqlState.statementTooComplex, 'statement is nested too deeply', {
      span: { start: this.token.start, end: this.token.end },
      hint: 'Split long chains of operators, joins or set operations into smaller groups.',
    });
  }
}

export const parseExpr = (parser: Parser): Expr => parser.rules.expression(parser, 0, false);

/** An expression that stops at AND, IN, NOT and the like, for places where such a word may follow it. */
export const parseRestrictedExpr = (parser: Parser): Expr => parser.rules.expression(parser, 0, true);

export const parseWhere = (parser: Parser): Expr | null =>
  parser.accept('where') ? parseExpr(parser) : null;

export const parseParenthesizedQuery = (parser: Parser): Query => parser.parenthesized(parser.rules.query);

/** Whether a query without parentheses of its own starts `distance` tokens ahead. */
export function atQuery(parser: Parser, distance = 0): boolean {
  const { symbol } = parser.peek(distance);
  if (symbol === 'values') return parser.peek(distance + 1).symbol === '(';
  return symbol === 'select' || symbol === 'with' || symbol === 'table';
}

/** Whether what follows a query in parentheses makes it part of a larger one. */
export function atQueryContinuation(parser: Parser): boolean {
  switch (parser.token.symbol) {
    case 'union':
    case 'intersect':
    case 'except':
    case 'order':
    case 'limit':
    case 'offset':
    case 'fetch':
    case 'for':
      return true;
    default:
      return false;
  }
}

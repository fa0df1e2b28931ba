/**
 * Prints a bound expression as PostgreSQL's `pg_get_expr` does. The text binds to the same expression
 * again, but for the implicit casts at its top, which whoever uses it applies anew.
 */
import type { Comparison, ScalarFunction } from '@minisql/functions';
import { quoteIdentifier } from '@minisql/parser';
import { NO_MODIFIER, type SqlType } from '@minisql/types';
import type { Column, Expr, ExprOf } from '../plan/expression.js';
import { type PrintContext, printConstant } from './constants.js';
import { extensionQualifier, formatType, routineName } from './names.js';
import { isOperatorName, needsParentheses } from './parentheses.js';

export interface PrintOptions extends PrintContext {
  /** Leaves out the parentheses that precedence makes needless. */
  readonly pretty?: boolean;
  /** The text is to be bound again, and must then print as it would have. */
  readonly isStored?: boolean;
  /** By default a column is printed as its quoted name. */
  columnName?(column: Column): string;
  /** Gives the text of a part that the caller prints itself, such as a subquery. */
  override?(expr: Expr): string | undefined;
}

/** PostgreSQL has operators for each pair of types within these, so it shows no cast between them. */
const FAMILIES: readonly (readonly string[])[] = [
  ['int2', 'int4', 'int8'],
  ['float4', 'float8'],
  ['date', 'timestamp', 'timestamptz'],
];

const TRIM_SIDES = { btrim: 'BOTH', ltrim: 'LEADING', rtrim: 'TRAILING' } as const;

export function areOneFamily(left: SqlType, right: SqlType): boolean {
  return FAMILIES.some((family) => family.includes(left.name) && family.includes(right.name));
}

function withoutImplicitCasts(expr: Expr): Expr {
  const isImplicit =
    (expr.kind === 'cast' || expr.kind === 'domain') && expr.implicit && expr.keyword === undefined;
  return isImplicit ? withoutImplicitCasts(expr.operand) : expr;
}

function isWidening(expr: Expr): expr is ExprOf<'cast'> {
  return expr.kind === 'cast' && expr.implicit && areOneFamily(expr.operand.type, expr.type);
}

/** The cast that widens an operand to the other's type is left out, since binding brings it back. */
function unwidened(operand: Expr, other: Expr): Expr {
  return isWidening(operand) && !isWidening(other) && operand.type === other.type ? operand.operand : operand;
}

class Printer {
  constructor(private readonly options: PrintOptions) {}

  print(expr: Expr): string {
    const given = this.options.override?.(expr) ?? expr.keyword;
    if (given !== undefined) return given;
    switch (expr.kind) {
      case 'constant':
        return printConstant(expr, this.options);
      case 'parameter':
        return `$${expr.index + 1}`;
      case 'column':
        return this.options.columnName?.(expr.column) ?? quoteIdentifier(expr.column.name);
      case 'call':
        return this.call(expr);
      case 'cast':
      case 'domain':
        return this.cast(expr);
      case 'compare':
        return this.infix(expr.left, expr.operator, expr.right, expr);
      case 'distinct':
        return this.infix(expr.left, 'IS DISTINCT FROM', expr.right, expr);
      case 'quantified':
        return this.grouped(
          this.operand(expr.left, expr),
          nameOf(expr.operator),
          expr.all ? 'ALL' : 'ANY',
          `(${this.print(this.listOf(expr))})`,
        );
      case 'and':
      case 'or':
        return this.grouped(
          expr.operands.map((each) => this.operand(each, expr)).join(` ${expr.kind.toUpperCase()} `),
        );
      case 'not':
        return this.grouped('NOT', this.operand(expr.operand, expr));
      case 'isNull':
        return this.grouped(this.operand(expr.operand, expr), expr.negated ? 'IS NOT' : 'IS', 'NULL');
      case 'isTruth':
        return this.grouped(
          this.operand(expr.operand, expr),
          expr.negated ? 'IS NOT' : 'IS',
          expr.truth ? 'TRUE' : 'FALSE',
        );
      case 'case':
        return this.case(expr);
      case 'coalesce':
        return `COALESCE(${this.list(expr.operands)})`;
      case 'nullif':
        return `NULLIF(${this.list([unwidened(expr.left, expr.right), unwidened(expr.right, expr.left)])})`;
      case 'extreme':
        return `${expr.which.toUpperCase()}(${this.list(expr.operands)})`;
      case 'array':
        return `ARRAY[${this.list(expr.elements)}]${expr.elements.length === 0 ? this.label(expr.type) : ''}`;
      case 'row':
        return `ROW(${this.list(expr.fields)})${expr.type.category === 'C' ? this.label(expr.type) : ''}`;
      case 'field':
        return `(${this.print(expr.record)}).${quoteIdentifier(this.fieldName(expr))}`;
      case 'subscript':
        return this.subscript(expr);
      case 'subquery':
        return '(SubPlan)';
    }
  }

  private list(exprs: readonly Expr[]): string {
    return exprs.map((expr) => this.print(expr)).join(', ');
  }

  /** A written cast of `ARRAY[…]` would be bound as a cast of each element. */
  private listOf({ array }: ExprOf<'quantified'>): Expr {
    const list = withoutImplicitCasts(array);
    return this.options.isStored && list.kind === 'array' && list.type.element?.category === 'S'
      ? list
      : array;
  }

  private label(type: SqlType, modifier: number = NO_MODIFIER): string {
    return `::${formatType(type, modifier, this.options.catalog, this.options.searchPath)}`;
  }

  /** An operation brings its own parentheses, unless printing is pretty: then its parent adds any it needs. */
  private grouped(...words: string[]): string {
    return this.options.pretty ? words.join(' ') : `(${words.join(' ')})`;
  }

  private operand(operand: Expr, parent: Expr, isFirst = true): string {
    const text = this.print(operand);
    return this.options.pretty && needsParentheses(operand, parent, isFirst) ? `(${text})` : text;
  }

  private infix(left: Expr, operator: string, right: Expr, parent: Expr): string {
    return this.grouped(
      this.operand(unwidened(left, right), parent),
      operator,
      this.operand(unwidened(right, left), parent, false),
    );
  }

  private functionName({ name, oid, extension }: ScalarFunction): string {
    const { catalog, searchPath } = this.options;
    const routine = oid === undefined ? undefined : catalog.object(oid);
    if (routine?.kind === 'routine') return routineName(routine, catalog, searchPath);
    const schema = extension === undefined ? null : extensionQualifier(extension, catalog, searchPath);
    return (schema === null ? [name] : [schema, name]).map((part) => quoteIdentifier(part)).join('.');
  }

  private syntaxCall(expr: ExprOf<'call'>): string | null {
    const { callee, args } = expr;
    const [first, second, third] = args.map((arg) => this.print(arg));
    switch (callee.name) {
      case 'extract':
        return args[0].kind === 'constant'
          ? `EXTRACT(${quoteIdentifier(String(args[0].value))} FROM ${second})`
          : null;
      case 'timezone':
        return `(${this.operand(args[1], expr)} AT TIME ZONE ${this.operand(args[0], expr)})`;
      case 'position': {
        const [text, sought] = args.map((arg) => this.print(withoutImplicitCasts(arg)));
        return `POSITION((${sought}) IN (${text}))`;
      }
      case 'substring':
        return `SUBSTRING(${first} FROM ${second}${third === undefined ? '' : ` FOR ${third}`})`;
      case 'btrim':
      case 'ltrim':
      case 'rtrim':
        return `TRIM(${TRIM_SIDES[callee.name]}${second === undefined ? '' : ` ${second}`} FROM ${first})`;
      default:
        return null;
    }
  }

  private call(expr: ExprOf<'call'>): string {
    const { callee, args, spread, omitted = 0 } = expr;
    if (callee.oid === undefined && isOperatorName(callee.name)) {
      return args.length === 1
        ? this.grouped(callee.name, this.operand(args[0], expr))
        : this.infix(args[0], callee.name, args[1], expr);
    }
    const special = expr.sqlSyntax ? this.syntaxCall(expr) : null;
    if (special !== null) return special;
    const last = args.length - 1 - omitted;
    const written = args
      .slice(0, last + 1)
      .map(
        (arg, position) =>
          (spread && omitted === 0 && position === last ? 'VARIADIC ' : '') + this.print(arg),
      );
    return `${this.functionName(callee)}(${written.join(', ')})`;
  }

  private cast(expr: ExprOf<'cast'> | ExprOf<'domain'>): string {
    const { type, operand } = expr;
    const modifier = expr.kind === 'cast' ? expr.modifier : NO_MODIFIER;
    if (operand.kind === 'constant' && operand.type.oid === type.oid)
      return printConstant(operand, this.options, modifier);
    return this.grouped(this.operand(operand, expr)) + this.label(type, modifier);
  }

  private case({ subject, branches, otherwise }: ExprOf<'case'>): string {
    const condition = (when: Expr): string =>
      this.print(subject && when.kind === 'compare' ? unwidened(when.right, when.left) : when);
    const whens = branches.map(({ when, result }) => `WHEN ${condition(when)} THEN ${this.print(result)}`);
    return [
      'CASE',
      ...(subject ? [this.print(subject.value)] : []),
      ...whens,
      'ELSE',
      this.print(otherwise),
      'END',
    ].join(' ');
  }

  private fieldName({ record, index }: ExprOf<'field'>): string {
    const { catalog } = this.options;
    const type = catalog.typeOwner(record.type.oid) ? catalog.type(record.type.oid) : record.type;
    return type.fields?.[index].name ?? `f${index + 1}`;
  }

  private subscript({ container, subscripts, slice }: ExprOf<'subscript'>): string {
    const bound = (expr: Expr | null): string => (expr ? this.print(expr) : '');
    const brackets = subscripts.map(({ lower, upper }) =>
      slice ? `[${bound(lower)}:${bound(upper)}]` : `[${bound(upper)}]`,
    );
    const text = this.print(container);
    return (
      (container.kind === 'column' || container.kind === 'field' ? text : `(${text})`) + brackets.join('')
    );
  }
}

function nameOf(operator: Comparison | ScalarFunction): string {
  return typeof operator === 'string' ? operator : operator.name;
}

export function printExpr(expr: Expr, options: PrintOptions): string {
  return new Printer(options).print(withoutImplicitCasts(expr));
}

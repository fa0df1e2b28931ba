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

export interface PrintOptions extends PrintContext {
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

export function areOneFamily(left: SqlType, right: SqlType): boolean {
  return FAMILIES.some((family) => family.includes(left.name) && family.includes(right.name));
}

const isOperatorName = (name: string): boolean => /^[-+*/<>=~!@#%^&|`?]+$/.test(name);

export function withoutImplicitCasts(expr: Expr): Expr {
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
        return this.infix(expr.left, expr.operator, expr.right);
      case 'distinct':
        return this.infix(expr.left, 'IS DISTINCT FROM', expr.right);
      case 'quantified':
        return `(${this.print(expr.left)} ${nameOf(expr.operator)} ${expr.all ? 'ALL' : 'ANY'} (${this.print(expr.array)}))`;
      case 'and':
      case 'or':
        return `(${this.list(expr.operands, ` ${expr.kind.toUpperCase()} `)})`;
      case 'not':
        return `(NOT ${this.print(expr.operand)})`;
      case 'isNull':
        return `(${this.print(expr.operand)} IS ${expr.negated ? 'NOT ' : ''}NULL)`;
      case 'isTruth':
        return `(${this.print(expr.operand)} IS ${expr.negated ? 'NOT ' : ''}${expr.truth ? 'TRUE' : 'FALSE'})`;
      case 'case':
        return this.case(expr);
      case 'coalesce':
        return `COALESCE(${this.list(expr.operands)})`;
      case 'nullif':
        return `NULLIF(${this.operands(expr.left, expr.right).join(', ')})`;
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

  private list(exprs: readonly Expr[], separator = ', '): string {
    return exprs.map((expr) => this.print(expr)).join(separator);
  }

  private label(type: SqlType, modifier: number = NO_MODIFIER): string {
    return `::${formatType(type, modifier, this.options.catalog, this.options.searchPath)}`;
  }

  private operands(left: Expr, right: Expr): string[] {
    return [this.print(unwidened(left, right)), this.print(unwidened(right, left))];
  }

  private infix(left: Expr, operator: string, right: Expr): string {
    return `(${this.operands(left, right).join(` ${operator} `)})`;
  }

  private functionName({ name, oid, extension }: ScalarFunction): string {
    const { catalog, searchPath } = this.options;
    const routine = oid === undefined ? undefined : catalog.object(oid);
    if (routine?.kind === 'routine') return routineName(routine, catalog, searchPath);
    const schema = extension === undefined ? null : extensionQualifier(extension, catalog, searchPath);
    return (schema === null ? [name] : [schema, name]).map((part) => quoteIdentifier(part)).join('.');
  }

  private call({ callee, args, spread }: ExprOf<'call'>): string {
    if (callee.oid === undefined && isOperatorName(callee.name)) {
      return args.length === 1
        ? `(${callee.name} ${this.print(args[0])})`
        : this.infix(args[0], callee.name, args[1]);
    }
    // A default that the binder filled in was not written, so it has no span.
    const required = args.length - (callee.variadic ? 0 : (callee.defaults?.length ?? 0));
    const last = args.findLastIndex(
      (arg, position) => position < required || arg.kind !== 'constant' || arg.span !== undefined,
    );
    const written = args
      .slice(0, last + 1)
      .map((arg, position) => (spread && position === last ? 'VARIADIC ' : '') + this.print(arg));
    return `${this.functionName(callee)}(${written.join(', ')})`;
  }

  private cast(expr: ExprOf<'cast'> | ExprOf<'domain'>): string {
    const { type, operand } = expr;
    const modifier = expr.kind === 'cast' ? expr.modifier : NO_MODIFIER;
    if (operand.kind === 'constant' && operand.type.oid === type.oid)
      return printConstant(operand, this.options, modifier);
    return `(${this.print(operand)})${this.label(type, modifier)}`;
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

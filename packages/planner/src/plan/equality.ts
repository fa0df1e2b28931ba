import { compareValues, Numeric } from '@minisql/types';
import { columnsUsedBy, isWithin } from './columns.js';
import type { Expr, ExprOf } from './expression.js';
import { operandsOf } from './map-expression.js';

function sameConstant({ value: left }: ExprOf<'constant'>, { value: right }: ExprOf<'constant'>): boolean {
  if (left === null || right === null || typeof left !== 'object') return Object.is(left, right);
  // 1.0 and 1.00 are equal, but they print differently.
  if (left instanceof Numeric && right instanceof Numeric && left.scale !== right.scale) return false;
  return compareValues(left, right) === 0;
}

/** What tells two nodes of one kind and type apart, besides their operands. */
function traitsOf(expr: Expr): readonly unknown[] {
  switch (expr.kind) {
    case 'parameter':
    case 'field':
      return [expr.index];
    case 'column':
      return [expr.column];
    case 'call':
      return [expr.callee.oid ?? expr.callee, expr.spread ?? false];
    case 'cast':
      return [expr.modifier, expr.modifier >= 0 && expr.implicit];
    case 'compare':
      return [expr.operator];
    case 'quantified':
      return [expr.operator, expr.all];
    case 'isNull':
      return [expr.negated];
    case 'isTruth':
      return [expr.truth, expr.negated];
    case 'extreme':
      return [expr.which];
    case 'subscript':
      return [expr.slice, expr.subscripts.map(({ lower, upper }) => `${!lower}${!upper}`).join()];
    case 'subquery':
      return [expr.mode, expr.plan];
    default:
      return [];
  }
}

type Subjects = ReadonlyMap<unknown, unknown>;

function subjectOf(expr: Expr): unknown {
  if (expr.kind === 'domain') return expr.subject;
  return expr.kind === 'case' ? expr.subject?.column : undefined;
}

function same(left: Expr, right: Expr, subjects: Subjects): boolean {
  if (left === right) return true;
  if (left.kind !== right.kind || left.type.oid !== right.type.oid) return false;
  if (left.kind === 'constant') return sameConstant(left, right as typeof left);
  if (left.kind === 'subquery' && left.text !== undefined && left.text === (right as typeof left).text) {
    const [ours, theirs] = [columnsUsedBy(left), columnsUsedBy(right)];
    if (ours.size === theirs.size && isWithin(ours, theirs)) return true;
  }
  const rightTraits = traitsOf(right);
  if (!traitsOf(left).every((trait, index) => (subjects.get(trait) ?? trait) === rightTraits[index]))
    return false;
  const subject = subjectOf(left);
  const inner = subject ? new Map(subjects).set(subject, subjectOf(right)) : subjects;
  const [lefts, rights] = [operandsOf(left), operandsOf(right)];
  return (
    lefts.length === rights.length && lefts.every((operand, index) => same(operand, rights[index], inner))
  );
}

const NO_SUBJECTS: Subjects = new Map();

/** Whether two expressions are the same, wherever they were written. */
export function sameExpr(left: Expr, right: Expr): boolean {
  return same(left, right, NO_SUBJECTS);
}

export function sameExprs(lefts: readonly Expr[], rights: readonly Expr[]): boolean {
  return lefts.length === rights.length && lefts.every((left, index) => sameExpr(left, rights[index]));
}

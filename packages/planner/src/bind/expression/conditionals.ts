/** CASE, COALESCE, NULLIF, GREATEST and LEAST. */
import type * as ast from '@minisql/parser';
import { UNKNOWN } from '@minisql/types';
import { bindingOf, constant, reference } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { bind, type Scope } from '../scope.js';
import { asCondition, settled } from '../types/coerce.js';
import { requireComparable, unify } from '../types/common-type.js';
import { bindGrouping } from './aggregates.js';
import { applyOperator, equalityOperands } from './operators.js';

/** A set-returning call is a step of the plan, so a branch that is not taken could not skip it. */
function withoutSets(scope: Scope, construct: string): Scope {
  if (!scope.allows?.includes('set')) return scope;
  return { ...scope, clause: construct, allows: scope.allows.filter((kind) => kind !== 'set') };
}

export function bindCase(node: ast.CaseExpr, outer: Scope): Expr {
  const scope = withoutSets(outer, 'CASE');
  const subject = node.operand && bindingOf('case', settled(bind(node.operand, scope), scope));
  const written = node.branches.map(({ condition, result }) => {
    const bound = bind(condition, scope);
    const test = subject
      ? applyOperator('=', [reference(subject.column), bound], condition.span, scope)
      : bound;
    return { when: asCondition(test, 'CASE/WHEN', scope), result: bind(result, scope) };
  });
  const fallback = node.otherwise ? bind(node.otherwise, scope) : constant(UNKNOWN, null);
  // ELSE comes first, since that is where PostgreSQL starts looking for the common type.
  const [otherwise, ...results] = unify([fallback, ...written.map(({ result }) => result)], 'CASE', scope);
  const branches = written.map(({ when }, index) => ({ when, result: results[index] }));
  return { kind: 'case', type: results[0].type, span: node.span, subject, branches, otherwise };
}

export function bindSpecialCall(node: ast.SpecialCall, outer: Scope): Expr {
  const { name, span } = node;
  if (name === 'grouping') return bindGrouping(node, outer);
  const scope = name === 'coalesce' ? withoutSets(outer, 'COALESCE') : outer;
  const args = node.args.map((arg) => bind(arg, scope));
  if (name === 'nullif') {
    const { left, right } = equalityOperands(args[0], args[1], span, scope);
    // PostgreSQL compares integers of two sizes without converting either, so the result keeps the first's.
    const isWidened = left.kind === 'cast' && left.operand === args[0] && /^int\d$/.test(left.type.name);
    return { kind: 'nullif', type: isWidened ? args[0].type : left.type, span, left, right };
  }
  const operands = unify(args, name.toUpperCase(), scope);
  const { type } = operands[0];
  if (name === 'coalesce') return { kind: 'coalesce', type, span, operands };
  requireComparable(operands[0], 'ordering');
  return { kind: 'extreme', type, span, which: name, operands };
}

/** Constructors for the expressions and plans that are made in many places. */
import type { Comparison } from '@minisql/functions';
import { BOOLEAN, NO_MODIFIER, type SqlType, type Value } from '@minisql/types';
import type { Binding, Column, Expr, ExprOf } from './expression.js';
import type { Plan } from './plan.js';

export function newColumn(name: string, type: SqlType, modifier: number = NO_MODIFIER): Column {
  return { name, type, modifier };
}

export function constant(type: SqlType, value: Value): ExprOf<'constant'> {
  return { kind: 'constant', type, value };
}

export const TRUE: Expr = constant(BOOLEAN, true);
export const FALSE: Expr = constant(BOOLEAN, false);

export function reference(column: Column): ExprOf<'column'> {
  return { kind: 'column', type: column.type, column };
}

export function compare(operator: Comparison, left: Expr, right: Expr): Expr {
  return { kind: 'compare', type: BOOLEAN, operator, left, right };
}

export function not(operand: Expr): Expr {
  return { kind: 'not', type: BOOLEAN, operand };
}

export function isNull(operand: Expr, negated = false): Expr {
  return { kind: 'isNull', type: BOOLEAN, operand, negated };
}

export function allOf(operands: readonly Expr[]): Expr {
  if (operands.length <= 1) return operands[0] ?? TRUE;
  return { kind: 'and', type: BOOLEAN, operands };
}

export function anyOf(operands: readonly Expr[]): Expr {
  if (operands.length <= 1) return operands[0] ?? FALSE;
  return { kind: 'or', type: BOOLEAN, operands };
}

export function conjunctsOf(condition: Expr): readonly Expr[] {
  return condition.kind === 'and' ? condition.operands.flatMap(conjunctsOf) : [condition];
}

export function modifierOf(expr: Expr): number {
  if (expr.kind === 'column') return expr.column.modifier;
  return expr.kind === 'cast' ? expr.modifier : NO_MODIFIER;
}

export function bindingOf(name: string, value: Expr): Binding {
  return { column: newColumn(name, value.type, modifierOf(value)), value };
}

/** What a SELECT without FROM reads. */
export const ONE_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };

export function filter(input: Plan, conditions: readonly Expr[]): Plan {
  if (conditions.length === 0) return input;
  if (input.kind === 'filter') return { ...input, conditions: [...input.conditions, ...conditions] };
  return { kind: 'filter', input, conditions };
}

export function project(input: Plan, bindings: readonly Binding[]): Plan {
  return bindings.length === 0 ? input : { kind: 'project', input, bindings };
}

export function crossJoin(left: Plan, right: Plan): Plan {
  return left === ONE_ROW ? right : { kind: 'join', type: 'inner', left, right, conditions: [] };
}

/** SEARCH and CYCLE: columns that a recursive query computes from each row and the row that led to it. */
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { arrayOf, BOOLEAN, INT8 } from '@minisql/types';
import { compare, constant, FALSE, newColumn, reference, TRUE } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';
import { errorAt, syntaxError } from '../errors.js';
import { fieldAt } from '../expression/names.js';
import { applyOperator } from '../expression/operators.js';
import { rowOf } from '../expression/rows.js';
import { bind, type Scope } from '../scope.js';
import { requireComparable, unify } from '../types/common-type.js';

export interface Traversal {
  /** The added columns, as the previous round's row has them. */
  readonly previous: readonly Column[];
  /** What the previous round's row must meet to lead anywhere. */
  readonly conditions: readonly Expr[];
  /** Their values, given a row's own. */
  valuesFor(row: readonly Expr[], isFirstRound: boolean): Expr[];
}

function positionsOf(clause: ast.SearchClause | ast.CycleClause, names: readonly string[]): number[] {
  return clause.columns.map((name, index) => {
    if (!names.includes(name))
      throw syntaxError(`${clause.kind} column "${name}" not in WITH query column list`, clause.span);
    if (clause.columns.indexOf(name) === index) return names.indexOf(name);
    throw errorAt(
      SqlState.duplicateColumn,
      `${clause.kind} column "${name}" specified more than once`,
      clause.span,
    );
  });
}

/** `own` are the query's columns, and `names` their names. */
export function bindTraversal(
  { search, cycle, span }: ast.CommonTable,
  own: readonly Column[],
  names: readonly string[],
  scope: Scope,
): Traversal {
  const previous: Column[] = [];
  const conditions: Expr[] = [];
  const makers: ((row: readonly Expr[], isFirstRound: boolean) => Expr)[] = [];
  const sample = own.map(reference);
  const add = (name: string, type: Expr['type'], make: (typeof makers)[number]): Expr => {
    if ([...names, ...previous.map((column) => column.name)].includes(name)) {
      throw syntaxError(`column name "${name}" is already used in WITH query column list`, span);
    }
    previous.push(newColumn(name, type));
    makers.push(make);
    return reference(previous[previous.length - 1]);
  };
  const addPath = (name: string, positions: readonly number[]): Expr => {
    const keyOf = (row: readonly Expr[]): Expr => rowOf(positions.map((position) => row[position]));
    const type = arrayOf(keyOf(sample).type);
    const path = add(name, type, (row, isFirstRound) => {
      const last: Expr = { kind: 'array', type, elements: [keyOf(row)], stacked: false };
      return isFirstRound ? last : applyOperator('||', [path, last], span, scope);
    });
    return path;
  };

  if (search?.order === 'depth') addPath(search.sequenceColumn, positionsOf(search, names));
  if (search?.order === 'breadth') {
    const positions = positionsOf(search, names);
    const keyOf = (depth: Expr, row: readonly Expr[]): Expr =>
      rowOf([depth, ...positions.map((position) => row[position])]);
    const zero = constant(INT8, 0);
    const sequence = add(search.sequenceColumn, keyOf(zero, sample).type, (row, isFirstRound) => {
      if (isFirstRound) return keyOf(zero, row);
      const depth = applyOperator('+', [fieldAt(sequence, 0, span), constant(INT8, 1)], span, scope);
      return keyOf(depth, row);
    });
  }
  if (cycle) {
    const positions = positionsOf(cycle, names);
    const marks =
      cycle.markValue && cycle.markDefault
        ? [cycle.markValue, cycle.markDefault].map((node) => bind(node, scope))
        : [TRUE, FALSE];
    const [marked, unmarked] = unify(marks, 'CYCLE', scope);
    const mark = add(cycle.markColumn, requireComparable(marked, 'equality').type, (row, isFirstRound) => {
      const left = rowOf(positions.map((position) => row[position]));
      const when: Expr = { kind: 'quantified', type: BOOLEAN, operator: '=', all: false, left, array: path };
      if (isFirstRound) return unmarked;
      const branches = [{ when, result: marked }];
      return { kind: 'case', type: marked.type, subject: null, branches, otherwise: unmarked };
    });
    const path = addPath(cycle.pathColumn, positions);
    conditions.push(compare('<>', mark, marked));
  }
  return {
    previous,
    conditions,
    valuesFor: (row, isFirstRound) => makers.map((make) => make(row, isFirstRound)),
  };
}

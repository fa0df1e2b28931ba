import { arrayOf, BOOLEAN, SqlArray, type Value } from '@minisql/types';
import { anyOf, constant } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';
import { unlabelled } from '../conditions.js';
import type { ExprRule } from '../rule.js';

type Equalities = Readonly<{ left: Expr; values: Value[]; arms: Expr[] }>;

/** `a = 1 OR a = 2` becomes `a IN (1, 2)`, which is one hash probe or a few index lookups. */
export const mergeEqualities: ExprRule = {
  name: 'merge-equalities',
  rewrite(expr) {
    if (expr.kind !== 'or') return null;
    const byColumn = new Map<Column, Equalities>();
    const others: Expr[] = [];
    for (const arm of expr.operands) {
      const subject = arm.kind === 'compare' && arm.operator === '=' ? unlabelled(arm.left) : null;
      if (
        arm.kind !== 'compare' ||
        subject?.kind !== 'column' ||
        arm.right.kind !== 'constant' ||
        arm.left.type.arrayOid === 0
      ) {
        others.push(arm);
        continue;
      }
      const group = byColumn.get(subject.column) ?? { left: arm.left, values: [], arms: [] };
      if (group.left.type !== arm.left.type || arm.right.type !== arm.left.type) {
        others.push(arm);
        continue;
      }
      group.values.push(arm.right.value);
      group.arms.push(arm);
      byColumn.set(subject.column, group);
    }
    if (byColumn.size + others.length === expr.operands.length) return null;
    const lists = [...byColumn.values()].map(({ left, values, arms }): Expr => {
      const array = constant(arrayOf(left.type), SqlArray.of(values));
      return arms.length === 1
        ? arms[0]
        : { kind: 'quantified', type: BOOLEAN, operator: '=', all: false, left, array };
    });
    return anyOf([...lists, ...others]);
  },
};

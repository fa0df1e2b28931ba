import { allOf, anyOf, conjunctsOf } from '../../plan/build.js';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import { isVolatile } from '../../plan/volatility.js';
import type { ExprRule } from '../rule.js';

const holds = (conjuncts: readonly Expr[], wanted: Expr): boolean =>
  conjuncts.some((each) => sameExpr(each, wanted));

/** `(a AND b) OR (a AND c)` becomes `a AND (b OR c)`: the common part is often the join's key. */
export const factorDisjunctions: ExprRule = {
  name: 'factor-disjunctions',
  rewrite(expr) {
    if (expr.kind !== 'or') return null;
    const arms = expr.operands.map(conjunctsOf);
    const common = arms[0].filter((each) => arms.every((arm) => holds(arm, each)) && !isVolatile(each));
    if (common.length === 0) return null;
    const rests = arms.map((arm) => arm.filter((each) => !holds(common, each)));
    if (rests.some((rest) => rest.length === 0)) return allOf(common);
    return allOf([...common, anyOf(rests.map(allOf))]);
  },
};

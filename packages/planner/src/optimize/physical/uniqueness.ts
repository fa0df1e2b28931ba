import { reference } from '../../plan/build.js';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { Plan, TableSource } from '../../plan/plan.js';
import type { BoundIndex } from '../../plan/table-rules.js';
import { unlabelled } from '../conditions.js';

/** Whether no two rows of a plan can have the same values, none of them null, for `keys`. */
export function isUniqueOn(
  plan: Plan,
  keys: readonly Expr[],
  indexesOf: (source: TableSource) => readonly BoundIndex[],
): boolean {
  const cover = (required: readonly Expr[]): boolean =>
    required.every((each) => keys.some((key) => sameExpr(unlabelled(key), unlabelled(each))));
  switch (plan.kind) {
    case 'filter':
    case 'project':
      return isUniqueOn(plan.input, keys, indexesOf);
    case 'distinct':
      return cover(plan.keys);
    case 'aggregate':
      return !plan.grouping && cover(plan.keys.map(({ column }) => reference(column)));
    case 'scan':
    case 'indexScan':
      return indexesOf(plan.source).some(
        (each) => each.index.unique && !each.index.deferrable && !each.predicate && cover(each.keys),
      );
    default:
      return false;
  }
}

import type { Column } from '../../plan/expression.js';
import type { Plan, SetCall } from '../../plan/plan.js';
import { type Estimator, listLength } from './estimator.js';

const UNKNOWN_ROWS = 100;

function rowsOfCall({ callee, args }: SetCall): number {
  if (callee.kind === 'scalar') return 1;
  if (callee.name === 'unnest') return listLength(args[0]);
  const [first, last] = args.map((arg) => (arg.kind === 'constant' ? arg.value : null));
  const isSeries = callee.name === 'generate_series' && typeof first === 'number' && typeof last === 'number';
  return isSeries ? Math.abs(last - first) + 1 : UNKNOWN_ROWS;
}

/** How many rows a step gives, from those of its inputs, for the steps that can run in only one way. */
export function rowsOf(
  plan: Plan,
  inputRows: readonly number[],
  estimator: Estimator,
  sharedRows: ReadonlyMap<Column, number>,
): number {
  const [first = UNKNOWN_ROWS] = inputRows;
  switch (plan.kind) {
    case 'values':
      for (const column of plan.columns) estimator.setDistinct(column, plan.rows.length);
      return plan.rows.length;
    case 'sharedScan':
      return sharedRows.get(plan.query) ?? UNKNOWN_ROWS;
    case 'with':
      return inputRows[1];
    case 'expand':
      return first * Math.max(...plan.calls.map(rowsOfCall));
    case 'distinct':
      return estimator.groupCount(plan.keys, first);
    case 'aggregate': {
      for (const { column, value } of plan.keys)
        estimator.setDistinct(column, estimator.groupCount([value], first));
      const keys = plan.keys.map(({ value }) => value);
      return estimator.groupCount(keys, first) * (plan.grouping?.sets.length ?? 1);
    }
    case 'limit':
      return plan.count?.kind === 'constant' ? Math.min(first, Number(plan.count.value ?? first)) : first;
    case 'append':
    case 'join':
      return inputRows.reduce((sum, rows) => sum + rows);
    default:
      return first;
  }
}

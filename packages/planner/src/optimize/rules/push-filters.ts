import { filter, reference } from '../../plan/build.js';
import { columnsUsedBy, outputsOf, overlaps } from '../../plan/columns.js';
import type { Binding, Column, Expr } from '../../plan/expression.js';
import { inlined } from '../../plan/map-plan.js';
import type { Plan, PlanOf } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { canInline, hasSubquery, partition } from '../conditions.js';
import type { PlanRule } from '../rule.js';

/** A step with some conditions moved into it, and those that must stay above. */
type Pushed = readonly [Plan, readonly Expr[]];

/** Moves below a step the conditions that use, of its columns, only the `usable` ones. */
function pushBelow(
  step: Extract<Plan, { input: Plan }>,
  conditions: readonly Expr[],
  usable: (column: Column) => boolean,
  bindings: readonly Binding[] = [],
): Pushed {
  const outputs = outputsOf(step);
  const isKnownBelow = (column: Column): boolean => !outputs.has(column) || usable(column);
  const canMove = (condition: Expr): boolean =>
    !isVolatile(condition) && [...columnsUsedBy(condition)].every(isKnownBelow);
  const [moved, kept] = partition(conditions, canMove);
  const below = moved.map((each) => inlined(each, bindings));
  return [{ ...step, input: filter(step.input, below) }, kept];
}

/** A condition may tell apart values that are equal as keys, such as 1.0 and 1.00. */
const equalMeansSame = ({ type }: Expr): boolean =>
  (type.ordering === 'native' || type.ordering === 'text') && !type.comparisonKey;

function isAmong(keys: readonly Expr[]): (column: Column) => boolean {
  return (column) =>
    keys.some((key) => key.kind === 'column' && key.column === column && equalMeansSame(key));
}

function pushIntoJoin(join: PlanOf<'join'>, conditions: readonly Expr[]): Pushed {
  if (join.type === 'full') return [join, conditions];
  const [volatile, movable] = partition(conditions, isVolatile);
  if (join.type === 'inner') return [{ ...join, conditions: [...join.conditions, ...movable] }, volatile];
  const [kept, moved] = partition(movable, (each) => overlaps(columnsUsedBy(each), outputsOf(join.right)));
  return [{ ...join, left: filter(join.left, moved) }, [...kept, ...volatile]];
}

function pushIntoAppend(append: PlanOf<'append'>, conditions: readonly Expr[]): Pushed {
  const [kept, moved] = partition(conditions, (each) => isVolatile(each) || hasSubquery(each));
  const inputs = append.inputs.map(({ plan, columns }) => {
    const bindings = append.columns.map((column, index) => ({ column, value: reference(columns[index]) }));
    const renamed = moved.map((each) => inlined(each, bindings));
    return { plan: filter(plan, renamed), columns };
  });
  return [{ ...append, inputs }, kept];
}

function push(step: Plan, conditions: readonly Expr[]): Pushed {
  switch (step.kind) {
    case 'join':
      return pushIntoJoin(step, conditions);
    case 'append':
      return pushIntoAppend(step, conditions);
    case 'sort':
    case 'with':
      return pushBelow(step, conditions, () => true);
    case 'project': {
      const fixed = step.bindings.filter((binding) => !canInline(binding, step));
      return pushBelow(
        step,
        conditions,
        (column) => !fixed.some((each) => each.column === column),
        step.bindings,
      );
    }
    case 'expand':
      return pushBelow(step, conditions, (column) => outputsOf(step.input).has(column));
    case 'distinct':
      return pushBelow(step, conditions, isAmong(step.keys));
    case 'window':
      return pushBelow(step, conditions, isAmong(step.partitionBy));
    case 'aggregate': {
      // Without keys, or with grouping sets, a row comes out even if none goes in.
      if (step.grouping || step.keys.length === 0) return [step, conditions];
      const keys = step.keys.filter(({ value }) => equalMeansSame(value) && !isVolatile(value));
      return pushBelow(step, conditions, (column) => keys.some((key) => key.column === column), keys);
    }
    default:
      return [step, conditions];
  }
}

/** Tests each condition as early as it can be. */
export const pushFilters: PlanRule = {
  name: 'push-filters',
  rewrite(plan) {
    if (plan.kind !== 'filter') return null;
    const [step, kept] = push(plan.input, plan.conditions);
    return kept.length === plan.conditions.length ? null : filter(step, kept);
  },
};

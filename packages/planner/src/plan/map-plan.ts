import type { Binding, Expr } from './expression.js';
import { type ExprMapper, mapList, mapOperands, mapValue, withFields } from './map-expression.js';
import type { FrameBound, Plan, Relation, SortKey } from './plan.js';

export type PlanMapper = (plan: Plan) => Plan;

/** Rebuilds a step from its mapped inputs. The plans of its subqueries are not among them. */
export function mapInputs(plan: Plan, map: PlanMapper): Plan {
  const relation = (each: Relation): Relation => withFields(each, { plan: map(each.plan) });
  switch (plan.kind) {
    case 'scan':
    case 'indexScan':
    case 'systemScan':
    case 'values':
    case 'inputRows':
    case 'sharedScan':
      return plan;
    case 'join':
      return withFields(plan, { left: map(plan.left), right: map(plan.right) });
    case 'append':
      return withFields(plan, { inputs: mapList(plan.inputs, relation) });
    case 'setFilter':
      return withFields(plan, { left: relation(plan.left), right: relation(plan.right) });
    case 'with':
      return withFields(plan, { definition: relation(plan.definition), input: map(plan.input) });
    case 'recursion':
      return withFields(plan, { start: relation(plan.start), step: relation(plan.step) });
    default:
      return withFields(plan, { input: map(plan.input) });
  }
}

const optional = (expr: Expr | null, map: ExprMapper): Expr | null => expr && map(expr);

function optionals(values: readonly (Expr | null)[], map: ExprMapper): readonly (Expr | null)[] {
  return mapList(values, (value) => optional(value, map));
}

function sortKeys(keys: readonly SortKey[], map: ExprMapper): readonly SortKey[] {
  return mapList(keys, (key) => mapValue(key, map));
}

function frameBound(bound: FrameBound, map: ExprMapper): FrameBound {
  if (!('offset' in bound)) return bound;
  const { shift } = bound;
  return withFields(bound, {
    offset: map(bound.offset),
    shift: shift && withFields(shift, { key: map(shift.key), limit: map(shift.limit) }),
  });
}

/** Rebuilds a step from its own expressions, mapped. */
export function mapExpressions(plan: Plan, map: ExprMapper): Plan {
  const list = (exprs: readonly Expr[]): readonly Expr[] => mapList(exprs, map);
  switch (plan.kind) {
    case 'scan':
    case 'systemScan':
    case 'inputRows':
    case 'append':
    case 'setFilter':
    case 'with':
    case 'sharedScan':
    case 'recursion':
      return plan;
    case 'indexScan': {
      const { equal, lower, upper, anyOf } = plan.range;
      const range = withFields(plan.range, {
        equal: list(equal),
        lower: lower && mapValue(lower, map),
        upper: upper && mapValue(upper, map),
        anyOf: optional(anyOf, map),
      });
      return withFields(plan, { range });
    }
    case 'values':
      return withFields(plan, { rows: mapList(plan.rows, list) });
    case 'filter':
    case 'join':
      return withFields(plan, { conditions: list(plan.conditions) });
    case 'project':
      return withFields(plan, { bindings: mapList(plan.bindings, (binding) => mapValue(binding, map)) });
    case 'expand':
      return withFields(plan, {
        calls: mapList(plan.calls, (call) => withFields(call, { args: list(call.args) })),
      });
    case 'hashLookup':
      return withFields(plan, { keys: list(plan.keys), probes: list(plan.probes) });
    case 'aggregate':
      return withFields(plan, {
        keys: mapList(plan.keys, (key) => mapValue(key, map)),
        calls: mapList(plan.calls, (call) =>
          withFields(call, {
            args: list(call.args),
            filter: optional(call.filter, map),
            orderBy: sortKeys(call.orderBy, map),
          }),
        ),
      });
    case 'window':
      return withFields(plan, {
        partitionBy: list(plan.partitionBy),
        orderBy: sortKeys(plan.orderBy, map),
        calls: mapList(plan.calls, (call) =>
          withFields(call, {
            args: list(call.args),
            filter: optional(call.filter, map),
            frame: withFields(call.frame, {
              start: frameBound(call.frame.start, map),
              end: frameBound(call.frame.end, map),
            }),
          }),
        ),
      });
    case 'sort':
      return withFields(plan, { keys: sortKeys(plan.keys, map), keep: plan.keep && list(plan.keep) });
    case 'distinct':
      return withFields(plan, { keys: list(plan.keys) });
    case 'limit':
      return withFields(plan, {
        count: optional(plan.count, map),
        offset: optional(plan.offset, map),
        ties: plan.ties && list(plan.ties),
      });
    case 'lock':
    case 'delete':
      return withFields(plan, { recheck: list(plan.recheck) });
    case 'update':
      return withFields(plan, { recheck: list(plan.recheck), values: optionals(plan.values, map) });
    case 'insert': {
      const { onConflict } = plan;
      const before = onConflict?.update ?? null;
      const update =
        before &&
        withFields(before, {
          values: optionals(before.values, map),
          condition: optional(before.condition, map),
        });
      return withFields(plan, {
        values: optionals(plan.values, map),
        onConflict: onConflict && withFields(onConflict, { update }),
      });
    }
    case 'merge':
      return withFields(plan, {
        recheck: list(plan.recheck),
        clauses: mapList(plan.clauses, (clause) =>
          withFields(clause, {
            condition: optional(clause.condition, map),
            values: optionals(clause.values, map),
          }),
        ),
      });
  }
}

function collect<Item>(visit: (map: (item: Item) => Item) => unknown): Item[] {
  const items: Item[] = [];
  visit((item) => {
    items.push(item);
    return item;
  });
  return items;
}

export const inputsOf = (plan: Plan): Plan[] => collect<Plan>((map) => mapInputs(plan, map));
export const expressionsOf = (plan: Plan): Expr[] => collect<Expr>((map) => mapExpressions(plan, map));

/** Maps the plans of an expression's subqueries, but not those nested in them. */
export function mapSubqueries(expr: Expr, map: PlanMapper): Expr {
  const mapped = mapOperands(expr, (operand) => mapSubqueries(operand, map));
  return mapped.kind === 'subquery' ? withFields(mapped, { plan: map(mapped.plan) }) : mapped;
}

/** Replaces the outermost parts of an expression for which `replace` has an answer, in subqueries too. */
export function substitute(expr: Expr, replace: (part: Expr) => Expr | undefined): Expr {
  const inPlan = (plan: Plan): Plan => mapExpressions(mapInputs(plan, inPlan), inExpr);
  const inExpr = (part: Expr): Expr => {
    const replacement = replace(part);
    if (replacement) return replacement;
    const mapped = mapOperands(part, inExpr);
    return mapped.kind === 'subquery' ? withFields(mapped, { plan: inPlan(mapped.plan) }) : mapped;
  };
  return inExpr(expr);
}

/** An expression with the values of `bindings` in place of their columns. */
export function inlined(expr: Expr, bindings: readonly Binding[]): Expr {
  if (bindings.length === 0) return expr;
  const values = new Map(bindings.map(({ column, value }) => [column, value]));
  return substitute(expr, (part) => (part.kind === 'column' ? values.get(part.column) : undefined));
}

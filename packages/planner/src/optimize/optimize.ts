import type { Table } from '@minisql/catalog';
import type { ValueContext } from '@minisql/types';
import type { Statistics } from '../environment.js';
import type { Plan } from '../plan/plan.js';
import type { TableRules } from '../plan/table-rules.js';
import { Estimator } from './physical/estimator.js';
import { PhysicalPlanner } from './physical/physical-planner.js';
import { rewritePlan, simplifyPlan } from './rewrite.js';

export interface OptimizerInput {
  readonly context: ValueContext;
  readonly statistics: Statistics | undefined;
  rulesOf(table: Table): TableRules;
}

export function optimize(plan: Plan, { context, statistics, rulesOf }: OptimizerInput): Plan {
  const rewritten = rewritePlan(simplifyPlan(plan, context));
  return new PhysicalPlanner(new Estimator(statistics), rulesOf).plan(rewritten).plan;
}

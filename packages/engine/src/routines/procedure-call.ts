/** The arguments and results of CALL. */
import type { Routine } from '@minisql/catalog';
import type { CallProcedure } from '@minisql/parser';
import { planCall } from '@minisql/planner/internal';
import type { Session } from '../session/session.js';
import type { ResultColumn } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import { CachedPlan } from '../statements/plans.js';

export interface PlannedCall {
  /** Gives one row, with a value for each parameter. */
  readonly plan: CachedPlan;
  readonly procedure: Routine;
  /** Null for a procedure without outputs. */
  readonly columns: readonly ResultColumn[] | null;
}

const lastPlans = new WeakMap<CallProcedure, PlannedCall>();

const outputPositions = ({ parameters }: Routine): number[] =>
  [...parameters.keys()].filter((position) => parameters[position].mode.endsWith('out'));

export function plannedCallOf(
  session: Session,
  statement: CallProcedure,
  signature: Pick<Parameters, 'types' | 'variables'>,
): PlannedCall {
  const known = lastPlans.get(statement);
  if (known?.plan.isReusable && known.plan.holdsFor(session, signature)) return known;
  const plan = new CachedPlan(session, signature, (environment) => planCall(statement.call, environment));
  const { procedure, outputs } = plan.planned as ReturnType<typeof planCall>;
  const columns = outputPositions(procedure).map((position, index) => ({
    name: procedure.parameters[position].name ?? `column${index + 1}`,
    type: (outputs ?? [])[position].column.type,
    modifier: -1,
  }));
  const planned = { plan, procedure, columns: columns.length > 0 ? columns : null };
  lastPlans.set(statement, planned);
  return planned;
}

/** For each output of a call that has just run, the position at which its argument was written, or -1. */
export function outputArgumentsOf(statement: CallProcedure): number[] {
  const procedure = lastPlans.get(statement)?.procedure;
  const { args, argumentNames } = statement.call;
  const positionalCount = args.length - argumentNames.length;
  return (procedure ? outputPositions(procedure) : []).map((position) => {
    if (position < positionalCount) return position;
    const named = argumentNames.indexOf(procedure?.parameters[position].name ?? '');
    return named < 0 ? -1 : positionalCount + named;
  });
}

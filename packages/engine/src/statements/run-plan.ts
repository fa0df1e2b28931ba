/** Runs queries and writes: plan, lock the tables, take a snapshot, and run the compiled code. */
import { type CompiledStatement, Execution, type RowInput } from '@minisql/executor';
import type { TableUse } from '@minisql/planner/internal';
import type { LockMode, Snapshot } from '@minisql/storage';
import { resumed, type Task } from '@minisql/types';
import { checkMemoryForRows } from '../memory-guard.js';
import type { Session } from '../session/session.js';
import type { SessionTransaction } from '../transactions/session-transaction.js';
import type { Outcome } from './outcome.js';
import type { Parameters } from './parameters.js';
import { type CachedPlan, planOf } from './plans.js';
import type { ParsedStatement } from './statement-cache.js';

export interface RunOptions {
  /** In place of a new one. It is released when the run ends. */
  readonly snapshot?: Snapshot;
  readonly input?: RowInput;
  /** In place of the plan's own code. */
  readonly compiled?: CompiledStatement;
}

function lockModeOf({ mode }: TableUse): LockMode {
  if (mode === 'read') return 'access share';
  return mode === 'write' ? 'row exclusive' : 'row share';
}

function checkWritable(transaction: SessionTransaction, { planned: { tables, command } }: CachedPlan): void {
  const use = tables.find(
    ({ table, mode }) => mode !== 'read' && !transaction.catalog.schemaOf(table).temporary,
  );
  if (use) transaction.checkWritable(use.mode === 'lock' ? 'SELECT FOR UPDATE' : command);
}

/** Takes the locks that need no wait. Says whether the plan can run now, and need not be made again. */
function admit(transaction: SessionTransaction, plan: CachedPlan): boolean {
  if (transaction.isReadOnly && !plan.onlyReads) checkWritable(transaction, plan);
  const { tables } = plan.planned;
  for (let index = 0; index < tables.length; index++) {
    const use = tables[index];
    if (!transaction.storage.tryLock(use.table.oid, lockModeOf(use))) return false;
    if (use.mode !== 'read') transaction.refreshForWriting(use.table);
    transaction.checkReadable(use.table);
  }
  return transaction.catalog === plan.catalog;
}

/** Plans until the catalog is still the same once the plan's tables are locked. */
export function* lockedPlan<Plan extends CachedPlan>(session: Session, makePlan: () => Plan): Task<Plan> {
  const transaction = session.transactions.active;
  for (;;) {
    transaction.refreshCatalog();
    const plan = makePlan();
    if (admit(transaction, plan)) return plan;
    for (const use of plan.planned.tables) yield* transaction.storage.lock(use.table.oid, lockModeOf(use));
  }
}

function report(
  { planned: { command }, onlyReads }: CachedPlan,
  { affected }: Execution,
  outcome: Outcome,
): void {
  if (!onlyReads && command !== 'DELETE') checkMemoryForRows(affected);
  outcome.finishCounted(command, command === 'SELECT' ? outcome.producedCount : affected);
}

function* finishPlan(plan: CachedPlan, execution: Execution, outcome: Outcome, rest: Task): Task {
  try {
    yield* rest;
    report(plan, execution, outcome);
  } finally {
    execution.snapshot.release();
  }
}

/** Runs a plan as far as its first pause, and gives what is left of it. */
function beginPlan(
  session: Session,
  plan: CachedPlan,
  parameters: Parameters,
  outcome: Outcome,
  options?: RunOptions,
): Task | null {
  const transaction = session.transactions.active;
  const snapshot = options?.snapshot ?? transaction.storage.snapshot();
  let rest: Task | null = null;
  try {
    const values = parameters.valuesFor(plan.planned.parameterTypes, session.context);
    const execution = new Execution(transaction, snapshot, values, outcome.rows);
    execution.input = options?.input ?? null;
    outcome.columns = plan.columns;
    outcome.canSuspend = plan.onlyReads;
    const task = (options?.compiled ?? plan.compiled).run(execution);
    const step = task.next();
    if (step.done) report(plan, execution, outcome);
    else rest = finishPlan(plan, execution, outcome, resumed(task, step.value));
    return rest;
  } finally {
    if (rest === null) snapshot.release();
  }
}

/** Runs a plan whose tables are locked. */
export function* runPlan(
  session: Session,
  plan: CachedPlan,
  parameters: Parameters,
  outcome: Outcome,
  options?: RunOptions,
): Task {
  const rest = beginPlan(session, plan, parameters, outcome, options);
  if (rest !== null) yield* rest;
}

function* runAfterWaiting(
  session: Session,
  statement: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task {
  const plan = yield* lockedPlan(session, () => planOf(session, statement, parameters));
  yield* runPlan(session, plan, parameters, outcome);
}

export function beginQueryOrWrite(
  session: Session,
  statement: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task | null {
  const transaction = session.transactions.active;
  transaction.refreshCatalog();
  const plan = planOf(session, statement, parameters);
  if (admit(transaction, plan)) return beginPlan(session, plan, parameters, outcome);
  return runAfterWaiting(session, statement, parameters, outcome);
}

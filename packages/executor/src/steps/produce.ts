/** Produce and consume: each step writes its loop around the code of the step above it. */
import { type Binding, type Columns, isVolatile, type Plan, type PlanOf } from '@minisql/planner/internal';
import { rangeLoop } from '../code/loops.js';
import { alsoNeeding } from '../code/needs.js';
import { nullable, type Operand, pinned } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';
import { whenAll } from '../expressions/predicates.js';
import { type Cursor, readCursor } from './cursor.js';
import { produceExpand } from './expand.js';
import { produceAggregate, produceDistinct, produceSetFilter } from './grouping.js';
import { openLookup, produceJoin } from './join.js';
import { metered } from './metering.js';
import { withPreparations } from './prepare.js';
import { produceScan } from './scan.js';
import { produceLimit, produceSort } from './sort.js';
import { produceAppend, produceRecursion, produceSharedScan, produceWith, readRows } from './spooled.js';
import { produceValues } from './values.js';
import { produceWindow } from './window.js';
import { produceChange, produceInsert, produceLock, produceMerge } from './write.js';

function produceFilter(
  { input, conditions }: PlanOf<'filter'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const read = alsoNeeding(needed, conditions);
  const test: Consumer = (row) => whenAll(conditions, row, () => consume(row));
  if (input.kind === 'scan') produceScan(input, scope, read, test, conditions);
  else scope.produce(input, read, test);
}

function produceProject(
  { input, bindings }: PlanOf<'project'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const used = bindings.filter(({ column, value }) => needed.has(column) || isVolatile(value));
  const valueAt = ({ value }: Binding, row: Scope): Operand =>
    value.kind === 'column' ? row.evaluate(value) : pinned(row.program, row.evaluate(value));
  scope.produce(
    input,
    alsoNeeding(
      needed,
      used.map(({ value }) => value),
    ),
    (row) => {
      consume(
        row.with(
          used.map(({ column }) => column),
          (_, index) => valueAt(used[index], row),
        ),
      );
    },
  );
}

function produceInputRows(
  { columns }: PlanOf<'inputRows'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const rows = program.name('rows');
  program.block(`for (let ${rows}; (${rows} = ${program.awaiting('x.input.next()')}) !== null; )`, () => {
    program.line('x.input.position = -1;');
    readRows(rows, '0', columns, scope, (row) => {
      program.line('x.input.position++;');
      consume(row);
    });
  });
}

function produceLookup(
  plan: PlanOf<'indexScan' | 'hashLookup'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  readCursor(openLookup(plan, scope) as Cursor, scope.program, consume);
}

function produceSystemScan(
  { table, columns }: PlanOf<'systemScan'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const rows = program.define('rows', `${program.constant(table)}.scan(x.context)`);
  rangeLoop(program, {
    from: '0',
    to: program.define('end', `${rows}.length`),
    body: (index) =>
      consume(scope.with(columns, (_, position) => nullable(`${rows}.cell(${index}, ${position})`))),
  });
}

type Producer<Step> = (plan: Step, scope: Scope, needed: Columns, consume: Consumer) => void;

const PRODUCERS: { readonly [Kind in Plan['kind']]: Producer<PlanOf<Kind>> } = {
  scan: produceScan,
  indexScan: produceLookup,
  hashLookup: produceLookup,
  systemScan: produceSystemScan,
  values: produceValues,
  inputRows: produceInputRows,
  filter: produceFilter,
  project: produceProject,
  expand: produceExpand,
  join: produceJoin,
  aggregate: produceAggregate,
  window: produceWindow,
  sort: produceSort,
  distinct: produceDistinct,
  limit: produceLimit,
  append: produceAppend,
  setFilter: produceSetFilter,
  with: produceWith,
  sharedScan: produceSharedScan,
  recursion: produceRecursion,
  lock: produceLock,
  insert: produceInsert,
  update: produceChange,
  delete: produceChange,
  merge: produceMerge,
};

export function produce(plan: Plan, scope: Scope, needed: Columns, consume: Consumer): void {
  const producer = PRODUCERS[plan.kind] as Producer<Plan>;
  metered(plan, scope.program, consume, (counted) =>
    withPreparations(plan, scope, needed, (prepared) => producer(plan, prepared, needed, counted)),
  );
}

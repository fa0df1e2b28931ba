/** Produce and consume: each step writes its loop around the code of the step above it. */
import { type Binding, type Columns, isVolatile, type Plan, type PlanOf } from '@minisql/planner';
import { alsoNeeding } from '../code/needs.js';
import { type Operand, pinned } from '../code/operand.js';
import type { Consumer, Scope, WritePlan } from '../code/scope.js';
import { whenAll } from '../expressions/predicates.js';
import { type Cursor, readCursor } from './cursor.js';
import { produceExpand } from './expand.js';
import { produceAggregate, produceDistinct, produceSetFilter } from './grouping.js';
import { openLookup, produceJoin } from './join.js';
import { prepare } from './prepare.js';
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
  if (input.kind === 'scan') produceScan(input, conditions, scope, read, test);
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

function produceInputRows({ columns }: PlanOf<'inputRows'>, scope: Scope, consume: Consumer): void {
  const { program } = scope;
  const rows = program.name('rows');
  program.block(`for (let ${rows}; (${rows} = ${program.awaiting('x.input.next()')}) !== null; )`, () => {
    readRows(rows, '0', columns, scope, consume);
  });
}

function produceWrite(plan: WritePlan, scope: Scope, needed: Columns, consume: Consumer): void {
  const writer = scope.startWriter(plan);
  if (plan.kind === 'insert') produceInsert(plan, writer, scope, needed, consume);
  else if (plan.kind === 'merge') produceMerge(plan, writer, scope, needed, consume);
  else produceChange(plan, writer, scope, needed, consume);
}

export function produce(plan: Plan, outer: Scope, needed: Columns, consume: Consumer): void {
  const scope = prepare(plan, outer, needed);
  const { program } = scope;
  switch (plan.kind) {
    case 'scan':
      return produceScan(plan, [], scope, needed, consume);
    case 'indexScan':
    case 'hashLookup':
      return readCursor(openLookup(plan, scope) as Cursor, program, consume);
    case 'systemScan':
      readRows(
        program.define('rows', `${program.constant(plan.table)}.rows(x.context)`),
        '0',
        plan.columns,
        scope,
        consume,
      );
      return;
    case 'values':
      return produceValues(plan, scope, needed, consume);
    case 'inputRows':
      return produceInputRows(plan, scope, consume);
    case 'filter':
      return produceFilter(plan, scope, needed, consume);
    case 'project':
      return produceProject(plan, scope, needed, consume);
    case 'expand':
      return produceExpand(plan, scope, needed, consume);
    case 'join':
      return produceJoin(plan, scope, needed, consume);
    case 'aggregate':
      return produceAggregate(plan, scope, needed, consume);
    case 'window':
      return produceWindow(plan, scope, needed, consume);
    case 'sort':
      return produceSort(plan, scope, needed, consume);
    case 'distinct':
      return produceDistinct(plan, scope, needed, consume);
    case 'limit':
      return produceLimit(plan, scope, needed, consume);
    case 'append':
      return produceAppend(plan, scope, needed, consume);
    case 'setFilter':
      return produceSetFilter(plan, scope, consume);
    case 'with':
      return produceWith(plan, scope, needed, consume);
    case 'sharedScan':
      return produceSharedScan(plan, scope, consume);
    case 'recursion':
      return produceRecursion(plan, scope, consume);
    case 'lock':
      return produceLock(plan, scope, needed, consume);
    default:
      return produceWrite(plan, scope, needed, consume);
  }
}

/**
 * INSERT, UPDATE, DELETE, MERGE and row locks. The generated code computes rows, and a `TableWriter` does
 * the rest. Where another transaction has replaced a row, the writer answers with the newer version's id,
 * and the code tests and computes that version afresh.
 */
import {
  type Assignments,
  type Columns,
  type Expr,
  expressionsOf,
  type MergeClause,
  type PlanOf,
  type TableSource,
  unionOf,
} from '@minisql/planner/internal';
import { alsoNeeding } from '../code/needs.js';
import { boxed, notNull } from '../code/operand.js';
import type { Label } from '../code/program.js';
import type { Consumer, Scope, WritePlan } from '../code/scope.js';
import { requireAll, whenAll } from '../expressions/predicates.js';
import { lockNewestVersion } from '../writes/row-locks.js';
import { storedTable, withStoredRow } from './scan.js';
import { withRowArray } from './spooled.js';

/** Code for a whole row, which takes from `old` the columns that are not assigned. */
function rowFrom(values: Assignments, old: string | null, scope: Scope): string {
  const { program } = scope;
  const kept = (position: number): string => (old === null ? 'null' : `${old}[${position}]`);
  const fields = values.map((value, position) =>
    value ? boxed(program, scope.evaluate(value)) : kept(position),
  );
  return program.define('row', `[${fields.join(', ')}]`);
}

/** What the input must give. The target's own columns are read from the table again. */
function neededByWrite(plan: WritePlan, needed: Columns): Columns {
  const read = unionOf([alsoNeeding(needed, expressionsOf(plan)), new Set([plan.target.rowId])]);
  for (const column of plan.target.columns) read.delete(column);
  return read;
}

function afterWrite({ target, counted }: WritePlan, written: string, scope: Scope, consume: Consumer): void {
  scope.program.block(`if (${written} !== null)`, () => {
    if (counted) scope.program.line('x.affected++;');
    consume(withRowArray(scope, target.columns, written).with([target.rowId], () => notNull('0')));
  });
}

function finishWriter(writer: string, { program }: Scope): void {
  program.line(`${writer}.triggers?.afterStatement();`);
}

function readOld(target: TableSource, rowId: string, scope: Scope): { old: string; row: Scope } {
  const old = scope.program.define('old', `${storedTable(scope.program, target.table)}.readRow(${rowId})`);
  return { old, row: withRowArray(scope, target.columns, old).with([target.rowId], () => notNull(rowId)) };
}

function recheckIf(isNewer: string, conditions: readonly Expr[], row: Scope, otherwise: Label): void {
  if (conditions.length > 0)
    row.program.block(`if (${isNewer})`, () => requireAll(conditions, row, otherwise));
}

export function produceInsert(
  plan: PlanOf<'insert'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const writer = scope.startWriter(plan);
  const { onConflict, target } = plan;
  scope.produce(plan.input, neededByWrite(plan, needed), (input) => {
    const proposed = rowFrom(plan.values, null, input);
    const arbiters = onConflict ? `, ${program.constant(onConflict)}` : '';
    const attempt = onConflict || plan.insteadOf ? '' : `${writer}.tryInsert(${proposed}) ?? `;
    const written = program.variable(
      'written',
      attempt + program.awaiting(`${writer}.insert(${proposed}${arbiters})`),
    );
    const update = onConflict?.update;
    let outcome = input;
    if (update) {
      const isConflict = program.define('conflict', `typeof ${written} === 'number'`);
      outcome = input.with([update.marker], () => notNull(isConflict));
      program.block(`if (${isConflict})`, () => {
        const rowId = program.define('id', written);
        const { old, row } = readOld(target, rowId, withRowArray(input, update.excluded, proposed));
        program.line(`${written} = null;`);
        whenAll(update.condition ? [update.condition] : [], row, () => {
          program.line(`${written} = ${changeCall('update', update.values, writer, rowId, old, row)};`);
        });
      });
    }
    afterWrite(plan, written, outcome, consume);
  });
  finishWriter(writer, scope);
}

function changeCall(
  action: 'update' | 'delete',
  values: Assignments,
  writer: string,
  rowId: string,
  old: string,
  row: Scope,
): string {
  const args = action === 'update' ? [rowId, old, rowFrom(values, old, row)] : [rowId, old];
  const attempt = `${writer}.${action === 'update' ? 'tryUpdate' : 'tryDelete'}(${args.join(', ')})`;
  return `${attempt} ?? ${row.program.awaiting(`${writer}.${action}(${args.join(', ')})`)}`;
}

export function produceChange(
  plan: PlanOf<'update' | 'delete'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const writer = scope.startWriter(plan);
  scope.produce(plan.input, neededByWrite(plan, needed), (input) => {
    const seen = program.define('seen', input.column(plan.target.rowId).value);
    const written = program.variable('written', seen);
    program.block(`while (typeof ${written} === 'number')`, () => {
      const rowId = program.define('id', written);
      program.line(`${written} = null;`);
      program.labelled((skip) => {
        program.line(`if (${rowId} < 0) ${program.leave(skip)}`);
        const { old, row } = readOld(plan.target, rowId, input);
        recheckIf(`${rowId} !== ${seen}`, plan.recheck, row, skip);
        const values = plan.kind === 'update' ? plan.values : [];
        program.line(`${written} = ${changeCall(plan.kind, values, writer, rowId, old, row)};`);
      });
    });
    afterWrite(plan, written, input, consume);
  });
  finishWriter(writer, scope);
}

export function produceMerge(plan: PlanOf<'merge'>, scope: Scope, needed: Columns, consume: Consumer): void {
  const { program } = scope;
  const writer = scope.startWriter(plan);
  scope.produce(plan.input, neededByWrite(plan, needed), (input) => {
    const { value, isNull } = input.column(plan.target.rowId);
    const seen = program.define('seen', `${isNull ?? 'false'} ? -1 : ${value}`);
    const written = program.variable('written', seen);
    program.block(`while (typeof ${written} === 'number')`, () => {
      const rowId = program.define('id', written);
      program.line(`${written} = null;`);
      program.labelled((done) => {
        const tryClauses = (matched: boolean, row: Scope, run: (clause: MergeClause) => string): void => {
          for (const clause of plan.clauses.filter((each) => each.matched === matched)) {
            whenAll(clause.condition ? [clause.condition] : [], row, () => {
              if (clause.action !== 'nothing') program.line(`${written} = ${run(clause)};`);
              program.line(program.leave(done));
            });
          }
          program.line(program.leave(done));
        };
        program.labelled((unmatched) => {
          program.line(`if (${rowId} < 0) ${program.leave(unmatched)}`);
          const { old, row } = readOld(plan.target, rowId, input);
          recheckIf(`${rowId} !== ${seen}`, plan.recheck, row, unmatched);
          tryClauses(true, row, ({ action, values }) =>
            changeCall(action as 'update' | 'delete', values, writer, rowId, old, row),
          );
        });
        tryClauses(false, input, ({ values }) =>
          program.awaiting(`${writer}.insert(${rowFrom(values, null, input)})`),
        );
      });
    });
    afterWrite(plan, written, input, consume);
  });
  finishWriter(writer, scope);
}

export function produceLock(
  { input, locks, recheck }: PlanOf<'lock'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const read = unionOf([alsoNeeding(needed, recheck), new Set(locks.map(({ source }) => source.rowId))]);
  scope.produce(input, read, (found) => {
    program.labelled((skip) => {
      let row = found;
      const changes = locks.map((lock) => {
        const seen = found.column(lock.source.rowId).value;
        const task = program.call(
          lockNewestVersion,
          'x',
          storedTable(program, lock.source.table),
          seen,
          program.constant(lock),
        );
        const rowId = program.define('id', program.awaiting(task));
        program.line(`if (${rowId} < 0) ${program.leave(skip)}`);
        row = withStoredRow(row, lock.source, rowId);
        return `${rowId} !== ${seen}`;
      });
      recheckIf(changes.join(' || '), recheck, row, skip);
      consume(row);
    });
  });
}

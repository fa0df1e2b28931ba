/** The steps whose rows pass through a spool: unions, WITH queries and recursion. */
import type { Column, Columns, PlanOf, Relation } from '@minisql/planner/internal';
import { portableKeyOf } from '../code/compare.js';
import { KeyTable } from '../code/key-table.js';
import { rangeLoop } from '../code/loops.js';
import { boxed, notNull, nullable } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';
import { Spool } from '../runtime/spool.js';

export function rowArray(columns: readonly Column[], scope: Scope): string {
  return `[${columns.map((column) => boxed(scope.program, scope.column(column))).join(', ')}]`;
}

export function withRowArray(scope: Scope, columns: readonly Column[], row: string): Scope {
  return scope.with(columns, (_, index) => nullable(`${row}[${index}]`));
}

/** Loops over the variable `rows`, an array of row arrays. */
export function readRows(
  rows: string,
  from: string,
  columns: readonly Column[],
  scope: Scope,
  consume: Consumer,
): string {
  const { program } = scope;
  const to = program.define('end', `${rows}.length`);
  rangeLoop(program, {
    from,
    to,
    body: (index) => consume(withRowArray(scope, columns, program.define('row', `${rows}[${index}]`))),
  });
  return to;
}

/** `write` is given a function that writes the statement for adding a row array. */
export function declareSpool(scope: Scope, write: (add: (row: string) => void) => void): string {
  const { program } = scope;
  const spool = program.name('spool');
  const { code } = program.nested(spool, 0, () => {
    program.frame.pauses = true;
    write((row) => program.line(`${spool}.rows.push(${row});`));
  });
  return program.define('spool', `new ${program.constant(Spool)}(${code})`);
}

/** Reads a spool that has no other reader, and so forgets each batch. */
export function drainSpool(spool: string, columns: readonly Column[], scope: Scope, consume: Consumer): void {
  const { program } = scope;
  program.block(`while (${program.awaiting(`${spool}.extend(0)`)})`, () => {
    const rows = program.define('rows', `${spool}.rows`);
    program.line(`${spool}.rows = [];`);
    readRows(rows, '0', columns, scope, consume);
  });
}

export function produceAppend(
  { inputs, columns }: PlanOf<'append'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const isNeeded = (_: Column, index: number): boolean => needed.has(columns[index]);
  const spool = declareSpool(scope, (add) => {
    for (const input of inputs) {
      const own = input.columns.filter(isNeeded);
      scope.program.block('', () =>
        scope.produce(input.plan, new Set(own), (row) => add(rowArray(own, row))),
      );
    }
  });
  drainSpool(spool, columns.filter(isNeeded), scope, consume);
}

export function produceWith(
  { input, query, definition, mode }: PlanOf<'with'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const spool = declareSpool(scope, (add) => {
    scope.produce(definition.plan, new Set(definition.columns), (row) =>
      add(rowArray(definition.columns, row)),
    );
  });
  scope.with([query], () => notNull(spool)).produce(input, needed, consume);
  if (mode === 'writes') program.line(`${program.awaiting(`${spool}.extend(Infinity)`)};`);
}

export function produceSharedScan(
  { query, columns }: PlanOf<'sharedScan'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const spool = scope.column(query).value;
  const at = program.name('at');
  program.block(
    `for (let ${at} = 0; ${at} < ${spool}.rows.length || ${program.awaiting(`${spool}.extend(${at})`)}; )`,
    () => {
      program.line(
        `${at} = ${readRows(program.define('rows', `${spool}.rows`), at, columns, scope, consume)};`,
      );
    },
  );
}

export function produceRecursion(
  { query, start, step, distinct, columns }: PlanOf<'recursion'>,
  scope: Scope,
  _: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const spool = declareSpool(scope, (add) => {
    const seen = distinct ? new KeyTable(program, columns.length) : null;
    const round = program.variable('round', '[]');
    const run = (side: Relation, within: Scope): void =>
      within.produce(side.plan, new Set(side.columns), (row) => {
        const keep = (): void => {
          const values = program.define('row', rowArray(side.columns, row));
          program.line(`${round}.push(${values});`);
          add(values);
        };
        if (seen)
          seen.add(
            side.columns.map((column) => portableKeyOf(program, row.column(column), column.type)),
            keep,
          );
        else keep();
      });
    run(start, scope);
    program.block(`while (${round}.length > 0)`, () => {
      // The reader may have had enough, and the next round may fail or never end.
      program.line('yield;');
      const previous = program.define('previous', program.call(Spool.of, round));
      program.line(`${round} = [];`);
      run(
        step,
        scope.with([query], () => notNull(previous)),
      );
    });
  });
  drainSpool(spool, columns, scope, consume);
}

/** Turns plans into JavaScript. */
import type { Table } from '@minisql/catalog';
import type { Column, Expr, PlannedStatement } from '@minisql/planner/internal';
import type { Task, Value } from '@minisql/types';
import { Program } from './code/program.js';
import { type Compiler, Scope } from './code/scope.js';
import type { Execution } from './execution.js';
import { evaluate, listOf } from './expressions/evaluate.js';
import type { Meter } from './runtime/meter.js';
import { produce } from './steps/produce.js';
import { rowArray, withRowArray } from './steps/spooled.js';
import { type RowFunction, TableWriter } from './writes/table-writer.js';
import { WriteRulesCache } from './writes/write-rules.js';

export interface CompiledStatement {
  /** Adds the result to `execution.rows`. It may pause, and the caller undoes it if it throws. */
  run(execution: Execution): Task;
}

const writeRules = new WriteRulesCache({
  rowFunction: compileRowFunction,
  statement: (planned) => compileStatement(planned, false),
});

function newWriter(execution: Execution, table: Table, isMerge: boolean): TableWriter {
  return new TableWriter(execution, writeRules.rulesOf(table, execution), isMerge);
}

const compiler: Compiler = {
  evaluate,
  produce,
  startWriter: ({ kind, target }, program) =>
    program.define(
      'writer',
      program.call(newWriter, 'x', program.constant(target.table), String(kind === 'merge')),
    ),
};

function compileStatement(
  { plan, outputs, tables }: PlannedStatement,
  settles: boolean,
  meter?: Meter,
): (execution: Execution) => Task {
  const program = new Program(meter);
  const columns = outputs?.map(({ column }) => column) ?? [];
  program.frame.pauses = true;
  Scope.root(program, compiler).produce(plan, new Set(columns), (row) => {
    if (outputs) program.line(`x.rows.push(${rowArray(columns, row)});`);
  });
  if (settles && tables.some(({ mode }) => mode === 'write'))
    program.line('if (x.afterwards !== null) yield* x.host.deferred.settle(x);');
  return program.link('x');
}

export function compile(planned: PlannedStatement, meter?: Meter): CompiledStatement {
  return { run: compileStatement(planned, true, meter) };
}

export function compileRowFunction(exprs: readonly Expr[], columns: readonly Column[]): RowFunction {
  const program = new Program();
  program.frame.pauses = true;
  program.line(`return ${listOf(exprs, withRowArray(Scope.root(program, compiler), columns, 'row'))};`);
  return program.link<(execution: Execution, row: readonly Value[]) => Task<Value[]>>('x, row');
}

/** Turns plans into JavaScript. */
import type { Catalog, Table } from '@minisql/catalog';
import {
  type CatalogContext,
  type Column,
  type Expr,
  expressionsOf,
  hasSubquery,
  type InsteadOf,
  type Plan,
  type PlannedStatement,
} from '@minisql/planner/internal';
import type { Task, Value } from '@minisql/types';
import { boxed } from './code/operand.js';
import { Program } from './code/program.js';
import { type Compiler, Scope } from './code/scope.js';
import type { Execution } from './execution.js';
import { evaluate, listOf } from './expressions/evaluate.js';
import type { Meter } from './runtime/meter.js';
import { produce } from './steps/produce.js';
import { storedTable } from './steps/scan.js';
import { rowArray, withRowArray } from './steps/spooled.js';
import { type RowFunction, TableWriter, type WriteRules } from './writes/table-writer.js';
import { TriggerSet, type WriteShape } from './writes/triggers.js';
import { ViewWriter } from './writes/view-writer.js';
import { WriteRulesCache } from './writes/write-rules.js';
import { shapeOf } from './writes/write-shape.js';

export interface CompiledStatement {
  /** Adds the result to `execution.rows`. It may pause, and the caller undoes it if it throws. */
  run(execution: Execution): Task;
}

const writeRules = new WriteRulesCache({
  rowFunction: compileRowFunction,
  statement: (planned) => compileStatement(planned, false),
});

/** Gives what makes a step's writer for each run. It remembers the rules, which are slow to look up. */
function writerMaker(
  table: Table,
  isMerge: boolean,
  shape: WriteShape,
): (execution: Execution) => TableWriter {
  let known: Readonly<{ catalog: Catalog; isReplica: boolean; rules: WriteRules }> | null = null;
  return (execution) => {
    const { catalog } = execution.context;
    const { isReplica } = execution.host;
    if (known?.catalog !== catalog || known.isReplica !== isReplica)
      known = { catalog, isReplica, rules: writeRules.rulesOf(table, execution) };
    return new TableWriter(execution, known.rules, isMerge, shape);
  };
}

function newViewWriter(execution: Execution, write: InsteadOf): ViewWriter {
  return new ViewWriter(execution, write, writeRules.triggersOf(write.view, execution.host.environment()));
}

const compiler: Compiler = {
  evaluate,
  produce,
  startWriter: (plan, program) => {
    const writer = program.define(
      'writer',
      plan.kind === 'insert' && plan.insteadOf
        ? program.call(newViewWriter, 'x', program.constant(plan.insteadOf))
        : program.call(writerMaker(plan.target.table, plan.kind === 'merge', shapeOf(plan)), 'x'),
    );
    if (plan.kind !== 'insert' || !plan.insteadOf) {
      const stored = storedTable(program, plan.target.table);
      program.line(`if (${stored}.hasUnbuiltIndex) ${program.awaiting(`${stored}.prepareIndexes()`)};`);
    }
    program.line(
      `if (${writer}.triggers !== null) ${program.awaiting(`${writer}.triggers.beforeStatement()`)};`,
    );
    return writer;
  },
};

/** Whether a plan is an update by a unique key, with no subquery that could read the row again. */
function updatesOneRow(plan: Plan, isUnderUpdate = false): boolean {
  if (expressionsOf(plan).some(hasSubquery)) return false;
  if (plan.kind === 'indexScan') return isUnderUpdate && plan.unique && plan.range.anyOf === null;
  if (plan.kind !== 'update' && plan.kind !== 'filter' && plan.kind !== 'project') return false;
  return updatesOneRow(plan.input, isUnderUpdate || plan.kind === 'update');
}

function compileStatement(
  { plan, outputs, tables }: PlannedStatement,
  settles: boolean,
  meter?: Meter,
): (execution: Execution) => Task {
  const program = new Program(meter);
  const columns = outputs?.map(({ column }) => column) ?? [];
  program.frame.pauses = true;
  program.line(`x.tables = ${program.constant(tables)};`);
  if (updatesOneRow(plan)) program.line('x.mayOverwrite = !x.host.isExplicit;');
  Scope.root(program, compiler).produce(plan, new Set(columns), (row) => {
    if (outputs) program.line(`x.rows.push(${rowArray(columns, row)});`);
  });
  if (settles) program.line('if (x.afterwards !== null) yield* x.host.deferred.settle(x);');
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

/** All that an expression reads, unless it pauses. */
export type ExpressionInput = {
  readonly context: CatalogContext;
  parameters: readonly Value[];
  work: number;
};

/** A plain function for the first column of a `SELECT` without FROM. Gives null if it needs a real execution. */
export function compileExpression({
  plan,
  outputs,
  tables,
}: PlannedStatement): ((input: ExpressionInput) => Value) | null {
  let source = plan;
  while (source.kind === 'project') source = source.input;
  if (source.kind !== 'values' || source.rows.length !== 1 || tables.length > 0 || !outputs?.length)
    return null;
  const program = new Program();
  const [{ column }] = outputs;
  Scope.root(program, compiler).produce(plan, new Set([column]), (row) => {
    program.line(`return ${boxed(program, row.column(column))};`);
  });
  return program.frame.pauses ? null : program.link('x');
}

/** TRUNCATE is not a compiled statement, but fires triggers like one. */
export function truncateTriggers(table: Table, execution: Execution): TriggerSet {
  const triggers = writeRules.triggersOf(table, execution.host.environment());
  return new TriggerSet(execution, table, triggers, { events: ['truncate'], assigned: [] });
}

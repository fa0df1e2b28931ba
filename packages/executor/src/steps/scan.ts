/** Reading a table: chunk by chunk, or row by row through an index. */
import type { Table } from '@minisql/catalog';
import {
  type Columns,
  type Expr,
  outputsOf,
  type PlanOf,
  restrictionOf,
  type TableSource,
  unlabelled,
} from '@minisql/planner/internal';
import { CHUNK_SHIFT, SLOT_MASK } from '@minisql/storage';
import { portableKeyOf } from '../code/compare.js';
import { rangeLoop } from '../code/loops.js';
import { anyNull, boxed, notNull, type Operand, orNull } from '../code/operand.js';
import type { Program } from '../code/program.js';
import type { Consumer, Scope } from '../code/scope.js';
import { ListCursor } from '../runtime/index-list.js';
import { RangeFilter } from '../runtime/range-filter.js';
import { sortedKeys } from '../runtime/values.js';
import { storedScaleOf } from '../stored/storage-layout.js';
import type { Cursor } from './cursor.js';

const MOST_RANGE_CONDITIONS = 16;

export function storedTable(program: Program, table: Table): string {
  return program.perRun('stored', `x.host.storedTable(${program.constant(table)})`);
}

function storedOperand(
  source: TableSource,
  position: number,
  values: string,
  nulls: string,
  slot: string,
): Operand {
  const column = source.columns[position];
  const value = column.type.layout === 'boolean' ? `(${values}[${slot}] !== 0)` : `${values}[${slot}]`;
  return {
    value,
    isNull: source.table.columns[position].notNull ? null : `(${nulls}[${slot}] !== 0)`,
    scale: storedScaleOf(column),
  };
}

/** Puts the columns of the row version `rowId` in scope. Each is read where it is used. */
export function withStoredRow(scope: Scope, source: TableSource, rowId: string): Scope {
  const { program } = scope;
  const chunk = program.define(
    'chunk',
    `${storedTable(program, source.table)}.chunks[${rowId} >> ${CHUNK_SHIFT}]`,
  );
  const slot = program.define('slot', `${rowId} & ${SLOT_MASK}`);
  return scope
    .with(source.columns, (_, position) =>
      storedOperand(source, position, `${chunk}.values[${position}]`, `${chunk}.nulls[${position}]`, slot),
    )
    .with([source.rowId], () => notNull(rowId));
}

/** The calls of `RangeFilter.constrain` for a condition that compares a column of numbers with a known value. */
function constraintOf(condition: Expr, scan: PlanOf<'scan'>, scope: Scope): string[] {
  const restriction = restrictionOf(condition, outputsOf(scan));
  if (!restriction || restriction.operator === '<>') return [];
  const [subject, value] = [unlabelled(restriction.subject), unlabelled(restriction.value)];
  if (subject.kind !== 'column' || !['constant', 'parameter', 'column'].includes(value.kind)) return [];
  const position = scan.source.columns.indexOf(subject.column);
  const scale = storedScaleOf(subject.column);
  const holdsIntegers = subject.type.layout.startsWith('int') || scale !== undefined;
  if (position < 0 || (!holdsIntegers && subject.type.layout !== 'float64')) return [];
  const { program } = scope;
  const bound = boxed(program, scope.evaluate(value));
  const operator = program.constant(restriction.operator);
  return [`constrain(${position}, ${operator}, ${bound}, ${scale ?? 0}, ${Number(holdsIntegers)})`];
}

/** Gives the variable that holds the scan's `RangeFilter`, if it has a use for one. */
function declareFilter(scan: PlanOf<'scan'>, conditions: readonly Expr[], scope: Scope): string | null {
  const { program } = scope;
  const constraints = conditions
    .slice(0, MOST_RANGE_CONDITIONS)
    .flatMap((condition) => constraintOf(condition, scan, scope));
  if (constraints.length === 0) return null;
  const ranges = program.define('ranges', `new ${program.constant(RangeFilter)}()`);
  for (const constraint of constraints) program.line(`${ranges}.${constraint};`);
  return ranges;
}

/** `conditions` are only used to skip rows. The consumer tests them. */
export function produceScan(
  scan: PlanOf<'scan'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
  conditions: readonly Expr[] = [],
): void {
  const { program } = scope;
  const { source } = scan;
  const table = storedTable(program, source.table);
  const [number, chunkCount] = [program.name('c'), program.name('chunks')];
  const ranges = declareFilter(scan, conditions, scope);
  program.line(`${table}.noteScan(x.snapshot);`);
  program.block(
    `for (let ${number} = 0, ${chunkCount} = ${table}.chunks.length; ${number} < ${chunkCount}; ${number}++)`,
    () => {
      // A table may be too long to scan for one outer row without a pause.
      if (program.frame.loopDepth === 1) program.block(`if (${number} > 0)`, () => program.pauseIfDue());
      const chunk = program.define('chunk', `${table}.chunks[${number}]`);
      const count = program.define('count', ranges ? `${ranges}.select(${chunk})` : `${chunk}.count`);
      if (ranges) program.line(`x.work += ${chunk}.count >> 4;`);
      program.line(`if (${count} === 0) continue;`);
      const hiddenRows = program.define('hidden', `${table}.hiddenRows(${chunk}, x.snapshot)`);
      const read = source.columns.filter((column) => needed.has(column));
      const positions = read.map((column) => source.columns.indexOf(column));
      let hidden = hiddenRows;
      let slots: string | null = null;
      let arrays: [values: string, nulls: string][] = [];
      rangeLoop(program, {
        to: count,
        prepare() {
          hidden = program.define('hidden', hiddenRows);
          slots = ranges && program.define('slots', `${ranges}.slots`);
          arrays = positions.map((at) => [
            program.define('values', `${chunk}.values[${at}]`),
            program.define('nulls', `${chunk}.nulls[${at}]`),
          ]);
        },
        body(index) {
          const slot = slots ? program.define('slot', `${slots}[${index}]`) : index;
          program.line(`if (${hidden}[${slot}] !== 0) continue;`);
          const row = scope.with(read, (_, at) => storedOperand(source, positions[at], ...arrays[at], slot));
          consume(row.with([source.rowId], () => notNull(`(${number} << ${CHUNK_SHIFT} | ${slot})`)));
        },
      });
    },
  );
}

export function openIndex(
  { source, index, range, backward, unique }: PlanOf<'indexScan'>,
  scope: Scope,
): Cursor {
  const { program } = scope;
  const stored = program.perRun('index', `${storedTable(program, source.table)}.index(${index.oid})`);
  program.perRun('built', `${stored}.isBuilt || (yield* ${stored}.prepare())`);
  const keyOf = (expr: Expr): Operand => portableKeyOf(program, scope.evaluate(expr), expr.type);
  const equal = range.equal.map((expr) => orNull(keyOf(expr)));
  const rowOf = (rowId: string): Scope => withStoredRow(scope, source, rowId);
  if (unique && !range.anyOf)
    return {
      first: `${stored}.${equal.length === 1 ? 'findOne' : 'findUnique'}(x.snapshot, ${equal.join(', ')})`,
      next: null,
      rowOf,
    };

  let cursor: string;
  if (range.anyOf) {
    const keys = program.call(
      sortedKeys,
      boxed(program, scope.evaluate(range.anyOf)),
      program.constant(range.anyOf.type.element),
    );
    cursor = program.define(
      'cursor',
      `new ${program.constant(ListCursor)}(${stored}, x.snapshot, [${equal.join(', ')}], ${keys})`,
    );
  } else {
    const bounds = [range.lower, range.upper].map(
      (bound) => bound && { key: keyOf(bound.value), inclusive: bound.inclusive },
    );
    const [lower, upper] = bounds.map((bound) =>
      bound ? `{ value: ${bound.key.value}, inclusive: ${bound.inclusive} }` : 'null',
    );
    // One cursor serves every run of this step, as a join's inner side has many.
    const kept = program.perRunVariable('cursor');
    const limits = `{ equal: [${equal.join(', ')}], lower: ${lower}, upper: ${upper}, backward: ${backward} }`;
    const open = `(${kept} ??= ${stored}.idleCursor(x.snapshot)).restart(${limits})`;
    const isEmpty = anyNull(bounds.flatMap((bound) => bound?.key ?? []));
    cursor = program.define('cursor', isEmpty ? `${isEmpty} ? null : ${open}` : open);
  }
  return { first: `(${cursor} === null ? -1 : ${cursor}.next())`, next: () => `${cursor}.next()`, rowOf };
}

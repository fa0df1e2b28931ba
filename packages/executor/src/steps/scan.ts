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
import { Numeric } from '@minisql/types';
import { portableKeyOf } from '../code/compare.js';
import { rangeLoop } from '../code/loops.js';
import { anyNull, boxed, notNull, type Operand, orNull } from '../code/operand.js';
import type { Program } from '../code/program.js';
import type { Consumer, Scope } from '../code/scope.js';
import { ListCursor } from '../runtime/index-list.js';
import { sortedKeys } from '../runtime/values.js';
import { storedScaleOf } from '../storage-layout.js';
import type { Cursor } from './cursor.js';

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

/** A constant or parameter as its column stores it, if it is a number there. */
function storedBound(value: Expr, scale: number | undefined, scope: Scope): string | null {
  if (scale === undefined)
    return value.kind === 'constant' || value.kind === 'parameter' ? scope.evaluate(value).value : null;
  const known = value.kind === 'constant' && value.value instanceof Numeric ? value.value : null;
  if (!known || typeof known.digits !== 'number' || known.scale > scale) return null;
  return scope.program.constant(known.digits * 10 ** (scale - known.scale));
}

/** Tests that a chunk's least and greatest values rule out one of the conditions. */
function skipTests(scan: PlanOf<'scan'>, conditions: readonly Expr[], chunk: string, scope: Scope): string[] {
  return conditions.flatMap((condition) => {
    const restriction = restrictionOf(condition, outputsOf(scan));
    const subject = restriction && unlabelled(restriction.subject);
    if (
      !restriction ||
      subject?.kind !== 'column' ||
      (!/^(int|float)/.test(subject.type.layout) && storedScaleOf(subject.column) === undefined)
    )
      return [];
    const position = scan.source.columns.indexOf(subject.column);
    const bound =
      position < 0 ? null : storedBound(unlabelled(restriction.value), storedScaleOf(subject.column), scope);
    if (bound === null || restriction.operator === '<>') return [];
    return [
      ...(restriction.operator.startsWith('<') ? [] : [`${chunk}.max[${position}] < ${bound}`]),
      ...(restriction.operator.startsWith('>') ? [] : [`${chunk}.min[${position}] > ${bound}`]),
    ];
  });
}

/** `conditions` are only used to skip chunks. The consumer tests them. */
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
  program.line(`${table}.noteScan(x.snapshot);`);
  program.block(
    `for (let ${number} = 0, ${chunkCount} = ${table}.chunks.length; ${number} < ${chunkCount}; ${number}++)`,
    () => {
      const chunk = program.define('chunk', `${table}.chunks[${number}]`);
      const skips = skipTests(scan, conditions, chunk, scope);
      if (skips.length > 0) program.line(`if (${skips.join(' || ')}) continue;`);
      const count = program.define('count', `${chunk}.count`);
      const hiddenRows = program.define('hidden', `${table}.hiddenRows(${chunk}, x.snapshot)`);
      const read = source.columns.filter((column) => needed.has(column));
      const positions = read.map((column) => source.columns.indexOf(column));
      let hidden = hiddenRows;
      let arrays: [values: string, nulls: string][] = [];
      rangeLoop(program, {
        to: count,
        prepare() {
          hidden = program.define('hidden', hiddenRows);
          arrays = positions.map((at) => [
            program.define('values', `${chunk}.values[${at}]`),
            program.define('nulls', `${chunk}.nulls[${at}]`),
          ]);
        },
        body(slot) {
          program.line(`if (${hidden}[${slot}] !== 0) continue;`);
          const row = scope.with(read, (_, index) =>
            storedOperand(source, positions[index], ...arrays[index], slot),
          );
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
    const open = `${stored}.cursor(x.snapshot, { equal: [${equal.join(', ')}], lower: ${lower}, upper: ${upper}, backward: ${backward} })`;
    const isEmpty = anyNull(bounds.flatMap((bound) => bound?.key ?? []));
    cursor = program.define('cursor', isEmpty ? `${isEmpty} ? null : ${open}` : open);
  }
  return { first: `(${cursor} === null ? -1 : ${cursor}.next())`, next: () => `${cursor}.next()`, rowOf };
}

/** Window functions: the rows are stored and sorted here, and library code computes the frames. */
import {
  type Columns,
  type Expr,
  expressionsOf,
  type FrameBound,
  type PlanOf,
  type WindowCall,
} from '@minisql/planner/internal';
import { alsoNeeding } from '../code/needs.js';
import { boxed, isTrue, nullable } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';
import { callSite } from '../expressions/calls.js';
import { evaluateWindows } from '../runtime/window.js';
import { checkOffset } from '../runtime/window-frame.js';
import { SortBuffer } from './sort.js';

/** An array that gets one value for each row. */
type Gathered = Readonly<{ array: string; codeFor(row: Scope): string }>;

/** Declares what one call reads, and gives the code of its `WindowInput`. */
function declareInput(call: WindowCall, scope: Scope, gathered: Gathered[]): string {
  const { program } = scope;
  const gather = (expr: Expr, isCondition = false): string => {
    const array = program.define('values', '[]');
    gathered.push({
      array,
      codeFor: (row) => (isCondition ? isTrue(row.evaluate(expr)) : boxed(program, row.evaluate(expr))),
    });
    return array;
  };
  const boundValues = (bound: FrameBound, which: string): string => {
    if (!('offset' in bound)) return 'null';
    const written = boxed(program, scope.evaluate(bound.offset));
    const offset = program.define(
      'offset',
      program.call(checkOffset, written, program.constant(which), program.constant(call.frame.mode)),
    );
    return bound.shift
      ? `{ offset: ${offset}, keys: ${gather(bound.shift.key)}, limits: ${gather(bound.shift.limit)} }`
      : `{ offset: ${offset} }`;
  };
  const fields = [
    `call: ${program.constant(call)}`,
    `site: ${callSite(program, call, call.column.type)}`,
    `args: [${call.args.map((arg) => gather(arg)).join(', ')}]`,
    `passes: ${call.filter ? gather(call.filter, true) : 'null'}`,
    `bounds: [${boundValues(call.frame.start, 'starting')}, ${boundValues(call.frame.end, 'ending')}]`,
  ];
  return `{ ${fields.join(', ')} }`;
}

export function produceWindow(
  plan: PlanOf<'window'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const { input, partitionBy, orderBy, calls } = plan;
  const partitionKeys = partitionBy.map((value) => ({ value, descending: false, nullsFirst: false }));
  const buffer = new SortBuffer(program, [...partitionKeys, ...orderBy], input, needed);
  const gathered: Gathered[] = [];
  const inputs = calls.map((call) => declareInput(call, scope, gathered));
  scope.produce(input, alsoNeeding(needed, expressionsOf(plan)), (row) => {
    buffer.add(row, buffer.keysOf(row));
    for (const { array, codeFor } of gathered) program.line(`${array}.push(${codeFor(row)});`);
  });
  const sorted = buffer.sort();
  const comparators = [buffer.comparator(0, partitionBy.length), buffer.comparator(partitionBy.length)];
  const task = program.call(
    evaluateWindows,
    `[${inputs.join(', ')}]`,
    sorted,
    ...comparators,
    program.constant(orderBy.at(0)),
    'x',
  );
  const results = program.define('results', program.awaiting(task));
  buffer.read(sorted, scope, (row, place) => {
    consume(
      row.with(
        calls.map(({ column }) => column),
        (_, index) => nullable(`${results}[${index}][${place}]`),
      ),
    );
  });
}

/** The state that each aggregate keeps for a group. The common ones are numbers in arrays, updated in place. */
import type { AggregateCall, SortKey } from '@minisql/planner/internal';
import { baseType, FLOAT8, INT2, INT4, INT8, NUMERIC } from '@minisql/types';
import { comparison } from '../code/compare.js';
import { boxed, notNull, nullable, type Operand } from '../code/operand.js';
import type { Lines, Program } from '../code/program.js';
import { isExact } from '../code/scaled-arithmetic.js';
import type { Scope } from '../code/scope.js';
import { callSite } from '../expressions/calls.js';
import { listOf } from '../expressions/evaluate.js';
import { aggregateInOrder, recordComparator, sortedGroup } from '../runtime/ordered-aggregates.js';
import { SumOverflow, scaledAverage } from '../runtime/scaled.js';
import { unboundedFloatSum } from '../runtime/values.js';

export interface AggregateState {
  /** Takes a row's arguments, which are not null unless the aggregate wants nulls. */
  add(group: string, args: readonly Operand[], row: Scope): void;
  result(group: string, scope: Scope): Operand;
}

/** Declares the arrays of all the states of one step, and what a new group adds to them. */
export class StateArrays {
  readonly onNewGroup: Lines = [];
  readonly #declarations: Lines;

  constructor(readonly program: Program) {
    this.#declarations = program.reserve();
  }

  declare(hint: string, code: string): string {
    const name = this.program.name(hint);
    this.#declarations.push(`const ${name} = ${code};`);
    return name;
  }

  perGroup(hint: string, initial: string): string {
    const array = this.declare(hint, '[]');
    this.onNewGroup.push(`${array}.push(${initial});`);
    return array;
  }

  /** Starting with a fraction makes V8 hold doubles from the first, and not change the array's kind later. */
  doublesPerGroup(hint: string): string {
    const array = this.declare(hint, '[0.5].slice(1)');
    this.onNewGroup.push(`${array}.push(0);`);
    return array;
  }
}

function countState(arrays: StateArrays): AggregateState {
  const counts = arrays.perGroup('counts', '0');
  return {
    add: (group) => arrays.program.line(`${counts}[${group}]++;`),
    result: (group) => notNull(`${counts}[${group}]`),
  };
}

/** `sum` or `avg` of integers or of scaled digits. */
function exactSumState(
  { callee, column }: AggregateCall,
  scale: number,
  arrays: StateArrays,
): AggregateState {
  const { program } = arrays;
  const [sums, counts] = [arrays.doublesPerGroup('sums'), arrays.perGroup('counts', '0')];
  const overflow = arrays.declare('overflow', `new ${program.constant(SumOverflow)}()`);
  return {
    add(group, [{ value }]) {
      const sum = `${sums}[${group}] + ${value}`;
      program.line(`if (typeof ${value} === 'number' && ${isExact(sum)}) ${sums}[${group}] = ${sum};`);
      program.line(`else { ${overflow}.add(${group}, ${sums}[${group}], ${value}); ${sums}[${group}] = 0; }`);
      program.line(`${counts}[${group}]++;`);
    },
    result(group) {
      const total = `${overflow}.total(${group}, ${sums}[${group}])`;
      const isNull = `(${counts}[${group}] === 0)`;
      if (callee.name === 'avg')
        return { value: program.call(scaledAverage, total, String(scale), `${counts}[${group}]`), isNull };
      return { value: total, isNull, scale: column.type === NUMERIC ? scale : undefined };
    },
  };
}

function floatSumState({ callee }: AggregateCall, arrays: StateArrays): AggregateState {
  const { program } = arrays;
  const [sums, counts] = [arrays.doublesPerGroup('sums'), arrays.perGroup('counts', '0')];
  return {
    add(group, [{ value }]) {
      const sum = program.define('sum', `${sums}[${group}] + ${value}`);
      const isBounded = `${sum} - ${sum} === 0`;
      const unbounded = program.call(unboundedFloatSum, `${sums}[${group}]`, value);
      program.line(`${sums}[${group}] = ${isBounded} ? ${sum} : ${unbounded};`);
      program.line(`${counts}[${group}]++;`);
    },
    result: (group) => ({
      value: callee.name === 'avg' ? `(${sums}[${group}] / ${counts}[${group}])` : `${sums}[${group}]`,
      isNull: `(${counts}[${group}] === 0)`,
    }),
  };
}

function extremeState(
  { callee, column }: AggregateCall,
  scale: number | undefined,
  arrays: StateArrays,
): AggregateState {
  const { program } = arrays;
  const [best, isSet] = [arrays.perGroup('best', '0'), arrays.perGroup('found', '0')];
  const ordering = scale === undefined ? column.type.ordering : 'native';
  return {
    add(group, [{ value }]) {
      const isBetter = comparison(
        program,
        ordering,
        value,
        callee.name === 'min' ? '<' : '>',
        `${best}[${group}]`,
      );
      program.line(
        `if (${isSet}[${group}] === 0 || ${isBetter}) { ${best}[${group}] = ${value}; ${isSet}[${group}] = 1; }`,
      );
    },
    result: (group) => ({ value: `${best}[${group}]`, isNull: `(${isSet}[${group}] === 0)`, scale }),
  };
}

function accumulatorState(call: AggregateCall, arrays: StateArrays): AggregateState {
  const { program } = arrays;
  const site = callSite(program, call, call.column.type);
  const accumulators = arrays.perGroup('accumulators', `${program.constant(call.callee)}.start(${site})`);
  return {
    add: (group, args) =>
      program.line(`${accumulators}[${group}].add(${args.map((arg) => boxed(program, arg)).join(', ')});`),
    result: (group) => nullable(program.define('v', `${accumulators}[${group}].result()`)),
  };
}

/** As in PostgreSQL, an aggregate sees its DISTINCT arguments in ascending order. */
function inputOrderOf({ orderBy, distinct, args }: AggregateCall): SortKey[] {
  return [
    ...orderBy,
    ...(distinct ? args : []).map((value) => ({ value, descending: false, nullsFirst: false })),
  ];
}

function orderedState(call: AggregateCall, arrays: StateArrays): AggregateState {
  const { program } = arrays;
  const { callee } = call;
  const keys = inputOrderOf(call);
  const rows = arrays.perGroup('rows', '[]');
  const [entry, compare] = [program.constant(callee), program.constant(recordComparator(keys))];
  return {
    add(group, args, row) {
      const values = [...keys.map(({ value }) => row.evaluate(value)), ...args].map((each) =>
        boxed(program, each),
      );
      program.line(`${rows}[${group}].push([${values.join(', ')}]);`);
    },
    result(group, scope) {
      const sorted = program.define(
        'sorted',
        program.awaiting(program.call(sortedGroup, `${rows}[${group}]`, compare)),
      );
      const result =
        callee.kind === 'orderedSet'
          ? `${entry}.finish(${listOf(call.args, scope)}, ${sorted}, ${compare})`
          : program.awaiting(
              program.call(
                aggregateInOrder,
                entry,
                callSite(program, call, call.column.type),
                sorted,
                String(keys.length),
              ),
            );
      return nullable(program.define('v', result));
    },
  };
}

function inlineState(
  call: AggregateCall,
  [arg]: readonly Operand[],
  arrays: StateArrays,
): AggregateState | null {
  const { name } = call.callee;
  if (name === 'count') return countState(arrays);
  const type = call.args.length === 1 ? baseType(call.args[0].type) : null;
  if (name === 'sum' || name === 'avg') {
    if (type === INT2 || type === INT4 || type === INT8 || arg.scale !== undefined)
      return exactSumState(call, arg.scale ?? 0, arrays);
    return type === FLOAT8 ? floatSumState(call, arrays) : null;
  }
  const isPrimitive = type && !type.comparisonKey && (type.ordering !== 'general' || arg.scale !== undefined);
  return (name === 'min' || name === 'max') && isPrimitive ? extremeState(call, arg.scale, arrays) : null;
}

/** The choice depends on the form in which the arguments arrive. */
export function stateFor(call: AggregateCall, args: readonly Operand[], arrays: StateArrays): AggregateState {
  if (call.callee.kind === 'orderedSet') return orderedState(call, arrays);
  return (
    inlineState(call, args, arrays) ??
    (inputOrderOf(call).length > 0 ? orderedState : accumulatorState)(call, arrays)
  );
}

/** Computes window functions over rows that are already stored and sorted. */
import type { Accumulator, AggregateFunction, Call, WindowFunction, WindowView } from '@minisql/functions';
import type { SortKey, WindowCall } from '@minisql/planner/internal';
import type { Task, Value } from '@minisql/types';
import type { Execution } from '../execution.js';
import type { RowComparator } from './sort.js';
import { type BoundValues, FrameFinder, Partition, type Span } from './window-frame.js';

/** One call's values for every stored row. */
export interface WindowInput {
  readonly call: WindowCall;
  readonly site: Call;
  readonly args: readonly (readonly Value[])[];
  readonly passes: readonly boolean[] | null;
  readonly bounds: readonly [BoundValues | null, BoundValues | null];
}

/** Gives the result for a row of a peer group. It is asked about the rows in order. */
type RowEvaluator = (row: number, group: number) => Value;

function rowAt(spans: readonly Span[], position: number): number {
  let rest = position < 0 ? spans.reduce((size, [start, end]) => size + end - start, position) : position;
  for (const [start, end] of rest < 0 ? [] : spans) {
    if (rest < end - start) return start + rest;
    rest -= end - start;
  }
  return -1;
}

function functionEvaluator(
  callee: WindowFunction,
  { args }: WindowInput,
  { rows, groupStarts }: Partition,
  frames: FrameFinder,
): RowEvaluator {
  const view = {
    size: rows.length,
    row: 0,
    peerGroup: 0,
    peerStart: 0,
    peerEnd: 0,
    argument: (index: number, row: number): Value => args[index][rows[row]],
    frameRow: (position: number): number => rowAt(frames.spansOf(view.row, view.peerGroup), position),
  } satisfies WindowView;
  return (row, group) => {
    view.row = row;
    view.peerGroup = group;
    view.peerStart = groupStarts[group];
    view.peerEnd = groupStarts[group + 1];
    return callee.evaluate(view, args.length);
  };
}

const slidesTo = ([start, end]: Span, [nextStart, nextEnd]: Span): boolean =>
  start <= nextStart && nextStart <= end && end <= nextEnd;

/** A frame is adjusted at its ends where the aggregate allows it, and otherwise aggregated afresh. */
function aggregateEvaluator(
  callee: AggregateFunction,
  { site, args, passes }: WindowInput,
  { rows }: Partition,
  frames: FrameFinder,
  execution: Execution,
): RowEvaluator {
  let accumulator: Accumulator = callee.start(site);
  let held: Span | null = [0, 0];
  let result = accumulator.result();
  /** Null for a row that does not count. */
  const argumentsAt = (row: number): Value[] | null => {
    execution.work++;
    if (passes?.[rows[row]] === false) return null;
    const values = args.map((column) => column[rows[row]]);
    return callee.strict === false || !values.includes(null) ? values : null;
  };
  const add = (start: number, end: number): void => {
    for (let row = start; row < end; row++) {
      const values = argumentsAt(row);
      if (values) accumulator.add(...values);
    }
  };
  const remove = (start: number, end: number): boolean => {
    for (let row = start; row < end; row++) {
      const values = argumentsAt(row);
      if (values && !accumulator.remove?.(...values)) return false;
    }
    return true;
  };
  return (row, group) => {
    const spans = frames.spansOf(row, group);
    const only = spans.length === 1 ? spans[0] : null;
    if (only && held && only[0] === held[0] && only[1] === held[1]) return result;
    if (only && held && slidesTo(held, only) && remove(held[0], only[0])) {
      add(held[1], only[1]);
    } else {
      accumulator = callee.start(site);
      for (const [start, end] of spans) add(start, end);
    }
    held = only;
    result = accumulator.result();
    return result;
  };
}

function* evaluatePartition(
  input: WindowInput,
  partition: Partition,
  sortKey: SortKey | undefined,
  results: Value[],
  execution: Execution,
): Task {
  const { callee, frame } = input.call;
  const frames = new FrameFinder(frame, input.bounds, sortKey, partition);
  const evaluate =
    callee.kind === 'window'
      ? functionEvaluator(callee, input, partition, frames)
      : aggregateEvaluator(callee, input, partition, frames, execution);
  for (let row = 0, group = 0; row < partition.rows.length; row++) {
    if (row === partition.groupStarts[group + 1]) group++;
    results.push(evaluate(row, group));
    execution.work++;
    if (execution.isDue()) yield;
  }
}

/** Gives, for each call, its results in the order of `order`. */
export function* evaluateWindows(
  inputs: readonly WindowInput[],
  order: Int32Array,
  comparePartitions: RowComparator,
  comparePeers: RowComparator,
  sortKey: SortKey | undefined,
  execution: Execution,
): Task<Value[][]> {
  const results = inputs.map((): Value[] => []);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && comparePartitions(order[start], order[end]) === 0) end++;
    const partition = new Partition(order.subarray(start, end), comparePeers);
    for (const [index, input] of inputs.entries())
      yield* evaluatePartition(input, partition, sortKey, results[index], execution);
  }
  return results;
}

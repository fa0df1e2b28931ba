/** One partition of a window's sorted rows, and the frame of each of its rows. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Frame, FrameBound, SortKey } from '@minisql/planner/internal';
import { compareValues, type Datum, Interval, intervalSpan, Numeric, type Value } from '@minisql/types';
import type { RowComparator } from './sort.js';

/** What a bound's offset came to. In RANGE mode it has a key and a limit for each row. */
export type BoundValues = Readonly<{ offset: Value; keys?: readonly Value[]; limits?: readonly Value[] }>;

/** Rows from `start` up to `end`. */
export type Span = readonly [start: number, end: number];

export class Partition {
  /** Where each group of peers starts, and then the partition's size. */
  readonly groupStarts: number[] = [0];

  /** `rows` gives, in order, the numbers under which the rows' values are stored. */
  constructor(
    readonly rows: Int32Array,
    comparePeers: RowComparator,
  ) {
    for (let row = 1; row < rows.length; row++) {
      if (comparePeers(rows[row - 1], rows[row]) !== 0) this.groupStarts.push(row);
    }
    this.groupStarts.push(rows.length);
  }
}

function sizeOf(offset: Datum): Datum {
  if (offset instanceof Numeric) return offset.digits;
  return offset instanceof Interval ? intervalSpan(offset) : offset;
}

/** NaN counts as negative. */
const isNegative = (offset: Datum): boolean => !((sizeOf(offset) as number) >= 0);

export function checkOffset(offset: Value, which: 'starting' | 'ending', mode: Frame['mode']): Value {
  if (offset === null)
    throw new SqlError(SqlState.nullValueNotAllowed, `frame ${which} offset must not be null`);
  if (!isNegative(offset)) return offset;
  const message =
    mode === 'range'
      ? 'invalid preceding or following size in window function'
      : `frame ${which} offset must not be negative`;
  throw new SqlError(SqlState.invalidPrecedingOrFollowingSize, message);
}

const isNotANumber = (value: Value): boolean => Number.isNaN(value instanceof Numeric ? value.digits : value);

export class FrameFinder {
  constructor(
    private readonly frame: Frame,
    private readonly values: readonly [start: BoundValues | null, end: BoundValues | null],
    private readonly sortKey: SortKey | undefined,
    private readonly partition: Partition,
  ) {}

  /** The frame of a row of the given peer group, in pieces that leave out what EXCLUDE names. */
  spansOf(row: number, group: number): Span[] {
    const { groupStarts } = this.partition;
    const start = this.#edge(this.frame.start, 0, row, group);
    const end = Math.max(start, this.#edge(this.frame.end, 1, row, group));
    const { exclude } = this.frame;
    if (exclude === 'none') return [[start, end]];
    const [gapStart, gapEnd] =
      exclude === 'current' ? [row, row + 1] : [groupStarts[group], groupStarts[group + 1]];
    const pieces: Span[] = [[start, gapStart], exclude === 'ties' ? [row, row + 1] : [0, 0], [gapEnd, end]];
    return pieces
      .map(([from, to]): Span => [Math.max(from, start), Math.min(to, end)])
      .filter(([from, to]) => from < to);
  }

  /** `side` is 0 for the frame's first row, and 1 for the row after its last. */
  #edge(bound: FrameBound, side: 0 | 1, row: number, group: number): number {
    const { rows, groupStarts } = this.partition;
    if (bound.kind === 'unbounded') return side * rows.length;
    const values = this.values[side];
    if (values?.limits) return this.#rangeEdge(values, side, row);
    const distance = Number(values?.offset ?? 0) * (bound.kind === 'preceding' ? -1 : 1);
    const within = (position: number, last: number): number =>
      Math.max(0, Math.min(last, position + distance + side));
    return this.frame.mode === 'rows'
      ? within(row, rows.length)
      : groupStarts[within(group, groupStarts.length - 1)];
  }

  #rangeEdge({ keys = [], limits = [] }: BoundValues, side: 0 | 1, row: number): number {
    const { rows } = this.partition;
    const { descending = false, nullsFirst = false } = this.sortKey ?? {};
    const limit = limits[rows[row]];
    // An infinite distance from an infinite key is not a number, and is level with every number.
    const reachesAll = isNotANumber(limit) && !isNotANumber(keys[rows[row]]);
    const orderOf = (key: Value): number => {
      if (key === null && limit === null) return 0;
      if (key === null || limit === null) return (key === null) === nullsFirst ? -1 : 1;
      const order = reachesAll ? Number(isNotANumber(key)) : compareValues(key, limit);
      return descending ? -order : order;
    };
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = orderOf(keys[rows[middle]]);
      if (order < 0 || (side === 1 && order === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** count, sum, avg and the bitwise aggregates. */
import {
  ANY,
  addIntegers,
  addNumerics,
  type Datum,
  divideNumerics,
  FLOAT4,
  FLOAT8,
  INT2,
  INT4,
  INT8,
  type Integer,
  isFiniteNumeric,
  NUMERIC,
  Numeric,
  negateInteger,
  type SqlType,
  subtractNumerics,
} from '@minisql/types';
import { type Accumulator, defineAggregate, type SqlFunction } from '../definition.js';
import { addFloats } from '../math/float.js';
import { bitAnd, bitOr, bitXor } from '../math/integer.js';

class Count implements Accumulator<[], number> {
  private count = 0;

  add(): void {
    this.count++;
  }

  remove(): boolean {
    this.count--;
    return true;
  }

  result(): number {
    return this.count;
  }
}

/** Combines the values from the first on, and makes its result from their total and count. */
class Fold<T, Result> implements Accumulator<[T], Result> {
  protected total: T | null = null;
  protected count = 0;

  constructor(
    private readonly combine: (total: T, value: T) => T,
    private readonly finish: (total: T, count: number) => Result,
  ) {}

  add(value: T): void {
    this.total = this.total === null ? value : this.combine(this.total, value);
    this.count++;
  }

  result(): Result | null {
    return this.total === null ? null : this.finish(this.total, this.count);
  }
}

class IntegerSum<Result> extends Fold<Integer, Result> {
  remove(value: Integer): boolean {
    this.total = --this.count === 0 ? null : addIntegers(this.total ?? 0, negateInteger(value));
    return true;
  }
}

class NumericSum extends Fold<Numeric, Numeric> {
  /** How many of the values have the sum's scale, which is the largest. */
  private widestCount = 0;

  override add(value: Numeric): void {
    const scale = this.total?.scale ?? -1;
    if (value.scale >= scale) this.widestCount = value.scale > scale ? 1 : this.widestCount + 1;
    super.add(value);
  }

  remove(value: Numeric): boolean {
    if (!this.total || !isFiniteNumeric(this.total)) return false;
    if (value.scale === this.total.scale && --this.widestCount === 0) return false;
    this.total = subtractNumerics(this.total, value);
    this.count--;
    return true;
  }
}

function integerSum<Result extends Datum>(
  name: string,
  [type, returns]: readonly [SqlType<Integer>, SqlType<Result>],
  finish: (total: Integer, count: number) => NoInfer<Result>,
): SqlFunction {
  return defineAggregate({
    name,
    parameters: [type],
    returns,
    start: () => new IntegerSum(addIntegers, finish),
  });
}

function numericSum(name: string, finish: (total: Numeric, count: number) => Numeric): SqlFunction {
  return defineAggregate({
    name,
    parameters: [NUMERIC],
    returns: NUMERIC,
    start: () => new NumericSum(addNumerics, finish),
  });
}

function fold<T extends Datum, Result extends Datum>(
  name: string,
  [type, returns]: readonly [SqlType<T>, SqlType<Result>],
  combine: (total: T, value: T) => T,
  finish: (total: T, count: number) => NoInfer<Result>,
): SqlFunction {
  return defineAggregate({
    name,
    parameters: [type as SqlType],
    returns,
    start: () => new Fold(combine, finish),
  });
}

function total<T>(value: T): T {
  return value;
}

function numericMean(sum: Numeric, count: number): Numeric {
  return divideNumerics(sum, new Numeric(count, 0));
}

function integerAggregates(type: SqlType<Integer>): SqlFunction[] {
  return [
    integerSum('avg', [type, NUMERIC], (sum, count) => numericMean(new Numeric(sum, 0), count)),
    fold('bit_and', [type, type], bitAnd, total),
    fold('bit_or', [type, type], bitOr, total),
    fold('bit_xor', [type, type], bitXor, total),
  ];
}

export const totalAggregates: readonly SqlFunction[] = [
  defineAggregate({ name: 'count', parameters: [], returns: INT8, start: () => new Count() }),
  defineAggregate({ name: 'count', parameters: [ANY], returns: INT8, start: () => new Count() }),
  defineAggregate({
    name: 'regr_count',
    parameters: [FLOAT8, FLOAT8],
    returns: INT8,
    start: () => new Count(),
  }),
  integerSum('sum', [INT2, INT8], total),
  integerSum('sum', [INT4, INT8], total),
  integerSum('sum', [INT8, NUMERIC], (sum) => new Numeric(sum, 0)),
  fold('sum', [FLOAT4, FLOAT4], (sum, value) => addFloats(sum, value, Math.fround), total),
  fold('sum', [FLOAT8, FLOAT8], addFloats, total),
  numericSum('sum', total),
  fold('avg', [FLOAT4, FLOAT8], addFloats, (sum, count) => sum / count),
  fold('avg', [FLOAT8, FLOAT8], addFloats, (sum, count) => sum / count),
  numericSum('avg', numericMean),
  ...[INT2, INT4, INT8].flatMap(integerAggregates),
];

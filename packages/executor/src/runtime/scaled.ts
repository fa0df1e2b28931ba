/** The slow paths of numerics held as digits of a known scale, where Infinity stands for NaN. */
import {
  addIntegers,
  divideNumerics,
  type Integer,
  multiplyIntegers,
  Numeric,
  subtractIntegers,
} from '@minisql/types';

export type ScaledOperator = '+' | '-' | '*';
type Operation = (left: Integer, right: Integer) => Integer;

const keepingNaN =
  (operation: Operation): Operation =>
  (left, right) =>
    left === Infinity || right === Infinity ? Infinity : operation(left, right);

export const exactArithmetic: Readonly<Record<ScaledOperator, Operation>> = {
  '+': keepingNaN(addIntegers),
  '-': keepingNaN(subtractIntegers),
  '*': keepingNaN(multiplyIntegers),
};

export function scaledToNumeric(digits: Integer, scale: number): Numeric {
  if (digits === Infinity) return new Numeric(Number.NaN, 0);
  return new Numeric(digits === 0 ? 0 : digits, scale);
}

export function scaledAverage(sum: Integer, scale: number, count: number): Numeric {
  return divideNumerics(scaledToNumeric(sum, scale), new Numeric(count, 0));
}

/** The part of each group's sum that a double could not hold exactly. */
export class SumOverflow {
  readonly #byGroup = new Map<number, Integer>();

  add(group: number, partial: number, value: Integer): void {
    this.#byGroup.set(group, exactArithmetic['+'](this.total(group, partial), value));
  }

  total(group: number, partial: number): Integer {
    return this.#byGroup.size === 0 ? partial : exactArithmetic['+'](this.#byGroup.get(group) ?? 0, partial);
  }
}

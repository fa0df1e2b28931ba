import { invalidParameter } from '@minisql/errors';
import {
  addIntegers,
  addNumerics,
  compareNumerics,
  INT4,
  INT8,
  type Integer,
  isFiniteNumeric,
  NUMERIC,
  Numeric,
  numericSign,
  type SqlType,
} from '@minisql/types';
import { defineSet, type SqlFunction } from '../definition.js';

function checkStep(step: Integer): void {
  if (step === 0) throw invalidParameter('step size cannot equal zero');
}

function* integerSeries(start: Integer, stop: Integer, step: Integer): Iterable<Integer> {
  checkStep(step);
  for (let value = start; step > 0 ? value <= stop : value >= stop; value = addIntegers(value, step))
    yield value;
}

function checkFinite(role: string, value: Numeric): void {
  if (isFiniteNumeric(value)) return;
  throw invalidParameter(`${role} cannot be ${Number.isNaN(value.digits) ? 'NaN' : 'infinity'}`);
}

function* numericSeries(start: Numeric, stop: Numeric, step: Numeric): Iterable<Numeric> {
  checkFinite('start value', start);
  checkFinite('stop value', stop);
  checkFinite('step size', step);
  checkStep(step.digits);
  const direction = numericSign(step);
  for (let value = start; compareNumerics(value, stop) !== direction; value = addNumerics(value, step))
    yield value;
}

const name = 'generate_series';

function integerOverloads(type: SqlType<Integer>): SqlFunction[] {
  return [
    defineSet({
      name,
      parameters: [type, type],
      returns: type,
      rows: (_, start, stop) => integerSeries(start, stop, 1),
    }),
    defineSet({
      name,
      parameters: [type, type, type],
      returns: type,
      rows: (_, start, stop, step) => integerSeries(start, stop, step),
    }),
  ];
}

export const seriesFunctions: readonly SqlFunction[] = [
  ...integerOverloads(INT4),
  ...integerOverloads(INT8),
  defineSet({
    name,
    parameters: [NUMERIC, NUMERIC],
    returns: NUMERIC,
    rows: (_, start, stop) => numericSeries(start, stop, new Numeric(1, 0)),
  }),
  defineSet({
    name,
    parameters: [NUMERIC, NUMERIC, NUMERIC],
    returns: NUMERIC,
    rows: (_, start, stop, step) => numericSeries(start, stop, step),
  }),
];

import { invalidParameter } from '@minisql/errors';
import type { ModifierRules } from '../sql-type.js';

const MAX_PRECISION = 6;

/** A precision beyond microseconds is reduced to them. */
export function checkPrecision(precision: number, keyword: string, suffix = ''): number {
  if (precision < 0) {
    throw invalidParameter(`${keyword}(${precision})${suffix} precision must not be negative`);
  }
  return Math.min(precision, MAX_PRECISION);
}

/** The `(3)` of `time(3)` and `timestamp(3)`. */
export function precisionRules<T>(
  keyword: 'time' | 'timestamp',
  zone: 'with' | 'without',
  round: (value: T, precision: number) => T,
): ModifierRules<T> {
  return {
    encode(args) {
      if (args.length !== 1) throw invalidParameter('invalid type modifier');
      return checkPrecision(args[0], keyword.toUpperCase(), zone === 'with' ? ' WITH TIME ZONE' : '');
    },
    describe: (modifier) => `${keyword}${modifier < 0 ? '' : `(${modifier})`} ${zone} time zone`,
    apply: (value, modifier) => (modifier < 0 ? value : round(value, modifier)),
  };
}

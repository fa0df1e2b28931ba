import {
  type Datum,
  FLOAT4,
  FLOAT4_DIGITS,
  FLOAT8,
  FLOAT8_DIGITS,
  INT4,
  INT8,
  NUMERIC,
  Numeric,
  type SqlType,
  TEXT,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { binary } from '../math/operator.js';
import { prettySize, sizeInBytes } from './byte-sizes.js';
import { floatToChar, numericToChar } from './to-char.js';
import { toNumber } from './to-number.js';

function toChar<T extends Datum>(type: SqlType<T>, run: (value: T, template: string) => string): SqlFunction {
  return { ...binary('to_char', [type, TEXT, TEXT], run), volatility: 'stable' };
}

export const numberFormatFunctions: readonly SqlFunction[] = [
  toChar(INT4, (value, template) => numericToChar(new Numeric(value, 0), template)),
  toChar(INT8, (value, template) => numericToChar(new Numeric(value, 0), template)),
  toChar(NUMERIC, numericToChar),
  toChar(FLOAT4, (value, template) => floatToChar(value, template, FLOAT4_DIGITS)),
  toChar(FLOAT8, (value, template) => floatToChar(value, template, FLOAT8_DIGITS)),
  defineScalar({
    name: 'to_number',
    parameters: [TEXT, TEXT],
    returns: NUMERIC,
    volatility: 'stable',
    run: toNumber,
  }),
  defineScalar({
    name: 'pg_size_pretty',
    parameters: [INT8],
    returns: TEXT,
    run: (size) => prettySize(new Numeric(size, 0)),
  }),
  defineScalar({ name: 'pg_size_pretty', parameters: [NUMERIC], returns: TEXT, run: prettySize }),
  defineScalar({ name: 'pg_size_bytes', parameters: [TEXT], returns: INT8, run: sizeInBytes }),
];

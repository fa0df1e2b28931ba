import { fixedWidth } from '../integer/index.js';
import type { SqlType, ValueContext } from '../sql-type.js';
import { formatFloat4, formatFloat8, parseFloat4, parseFloat8 } from './text.js';

function extraDigits(context: ValueContext): number {
  return Number(context.setting('extra_float_digits') || 1);
}

export const FLOAT4: SqlType<number> = {
  oid: 700,
  arrayOid: 1021,
  name: 'float4',
  category: 'N',
  layout: 'float64',
  ordering: 'float',
  parse: parseFloat4,
  format: (value, context) => formatFloat4(value, extraDigits(context)),
  // 0.1 comes back as 0.1, and not as 0.10000000149011612.
  toJs: (value) => Number(formatFloat4(value)),
  fromJs: (parameter) => (typeof parameter === 'number' ? parseFloat4(formatFloat8(parameter)) : undefined),
  ...fixedWidth(
    'real',
    4,
    (view) => view.getFloat32(0),
    (view, value) => view.setFloat32(0, value),
  ),
};

export const FLOAT8: SqlType<number> = {
  oid: 701,
  arrayOid: 1022,
  name: 'float8',
  category: 'N',
  preferred: true,
  layout: 'float64',
  ordering: 'float',
  parse: parseFloat8,
  format: (value, context) => formatFloat8(value, extraDigits(context)),
  fromJs: (parameter) => (typeof parameter === 'number' ? parameter : undefined),
  ...fixedWidth(
    'double precision',
    8,
    (view) => view.getFloat64(0),
    (view, value) => view.setFloat64(0, value),
  ),
};

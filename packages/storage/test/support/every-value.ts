import { Interval, Jsonb, Numeric, SqlArray, TimeWithZone } from '@minisql/types';

export const EVERY_LAYOUT = [
  { layout: 'boolean' },
  { layout: 'int16' },
  { layout: 'int32' },
  { layout: 'float64' },
  { layout: 'float64' },
  { layout: 'float64', scale: 2 },
  { layout: 'text' },
  { layout: 'object' },
];

const OBJECTS = [
  new Numeric(-(10n ** 30n), 7),
  new Numeric(Number.NaN, 0),
  new Interval(-1, 2, 2n ** 60n),
  new TimeWithZone(5, -3600),
  new Uint8Array([0, 255]),
  new Jsonb(null),
  new Jsonb(new Map([['a', [true, null, 'é', new Numeric(15, 1)]]])),
  new SqlArray(
    [1, null, -0, 0.5],
    [
      { lowerBound: -1, length: 2 },
      { lowerBound: 1, length: 2 },
    ],
  ),
  SqlArray.of([]),
  [false, 'record', [null]],
];
const TEXTS = ['', '\ufeffmark', 'repeated', '😀 beyond the basic plane', 'repeated', 'long '.repeat(30)];
const FLOATS = [-0, Number.NaN, Infinity, 1.5];

export const ROWS_OF_EVERY_VALUE = [
  ...OBJECTS.map((object, row) => [
    row % 2 === 0,
    row - 32768,
    2147483647 - row,
    FLOATS[row % FLOATS.length],
    row === 3 ? -(2n ** 63n) : row,
    row === 4 ? new Numeric(Number.NaN, 0) : new Numeric(row * 101 - 300, 2),
    TEXTS[row % TEXTS.length],
    object,
  ]),
  EVERY_LAYOUT.map(() => null),
];

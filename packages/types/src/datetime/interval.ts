import { invalidParameter } from '@minisql/errors';
import { type ModifierRules, NO_MODIFIER, type SqlType } from '../sql-type.js';
import { Interval } from '../value.js';
import { packIntegers, unpackIntegers } from './binary.js';
import { MICROS_PER_HOUR, MICROS_PER_MINUTE } from './calendar.js';
import { readInterval } from './input/interval.js';
import { formatInterval } from './output/interval.js';
import { checkPrecision } from './precision.js';
import { checkedInterval, roundMicros, truncateMicros } from './spans.js';

/** A modifier has the mask of fields in its upper half and the precision in its lower. */
const FIELD_BITS = {
  year: 1 << 2,
  month: 1 << 1,
  day: 1 << 3,
  hour: 1 << 10,
  minute: 1 << 11,
  second: 1 << 12,
};
const ALL_FIELDS = 0x7fff;
const FULL_PRECISION = 0xffff;

type IntervalField = keyof typeof FIELD_BITS;
const FIELDS = Object.keys(FIELD_BITS) as IntervalField[];

function fieldMask(modifier: number): number {
  return modifier < 0 ? ALL_FIELDS : modifier >> 16;
}

function lastField(mask: number): IntervalField {
  return FIELDS.findLast((field) => (mask & FIELD_BITS[field]) !== 0) ?? 'second';
}

function truncateToField(value: Interval, field: IntervalField): Interval {
  const { months, days, micros } = value;
  switch (field) {
    case 'year':
      return new Interval(months - (months % 12), 0, 0);
    case 'month':
      return new Interval(months, 0, 0);
    case 'day':
      return new Interval(months, days, 0);
    case 'hour':
      return new Interval(months, days, truncateMicros(micros, MICROS_PER_HOUR));
    case 'minute':
      return new Interval(months, days, truncateMicros(micros, MICROS_PER_MINUTE));
    case 'second':
      return value;
  }
}

const modifierRules: ModifierRules<Interval> = {
  encode(args) {
    const [mask, precision] = args;
    const knownBits = FIELDS.reduce((bits, field) => bits | FIELD_BITS[field], 0);
    if (args.length > 2 || !(mask === ALL_FIELDS || (mask > 0 && (mask & knownBits) === mask))) {
      throw invalidParameter('invalid INTERVAL type modifier');
    }
    if (precision !== undefined) return (mask << 16) | checkPrecision(precision, 'INTERVAL');
    return mask === ALL_FIELDS ? NO_MODIFIER : (mask << 16) | FULL_PRECISION;
  },
  describe(modifier) {
    const mask = fieldMask(modifier);
    const precision = modifier & FULL_PRECISION;
    const first = FIELDS.find((field) => (mask & FIELD_BITS[field]) !== 0);
    const last = lastField(mask);
    const range = first === last ? ` ${last}` : ` ${first} to ${last}`;
    return `interval${mask === ALL_FIELDS ? '' : range}${precision === FULL_PRECISION ? '' : `(${precision})`}`;
  },
  apply(value, modifier) {
    const { months, days, micros } = truncateToField(value, lastField(fieldMask(modifier)));
    return checkedInterval(months, days, roundMicros(micros, modifier & FULL_PRECISION));
  },
};

export const INTERVAL: SqlType<Interval> = {
  oid: 1186,
  arrayOid: 1187,
  name: 'interval',
  displayName: 'interval',
  category: 'T',
  preferred: true,
  size: 16,
  layout: 'object',
  ordering: 'general',
  contextual: true,
  modifier: modifierRules,
  parse(text, context, modifier = NO_MODIFIER) {
    const mask = fieldMask(modifier);
    const bareUnit = mask === (FIELD_BITS.minute | FIELD_BITS.second) ? 'minute to second' : lastField(mask);
    return readInterval(text, bareUnit, context.setting('intervalstyle') === 'sql_standard');
  },
  format: (value, context) => formatInterval(value, context.setting('intervalstyle')),
  toJs: (value, context) => INTERVAL.format(value, context),
  toBinary: (value) => packIntegers([8, 4, 4], [value.micros, value.days, value.months]),
  fromBinary(bytes) {
    const [micros, days, months] = unpackIntegers([8, 4, 4], bytes, 'interval');
    return new Interval(Number(months), Number(days), micros);
  },
};

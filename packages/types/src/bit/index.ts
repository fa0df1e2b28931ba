/** `bit(n)` and `bit varying(n)`, held as their text, which also orders as they do. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { invalidBinary } from '../input-errors.js';
import { INT4, INT8, toInteger } from '../integer/index.js';
import { type Cast, type ModifierRules, NO_MODIFIER, type SqlType } from '../sql-type.js';
import type { Integer } from '../value.js';

const MAX_DECLARED_LENGTH = 83_886_080;
const LENGTH_BYTES = 4;

/** Binary digits, perhaps after a `b`, or hexadecimal ones after an `x`. */
function parseBits(text: string): string {
  const isHex = /^x/i.test(text);
  const digits = text.replace(/^[bx]/i, '');
  const stranger = (isHex ? /[^\da-fA-F]/u : /[^01]/u).exec(digits)?.[0];
  if (stranger !== undefined) {
    const message = `"${stranger}" is not a valid ${isHex ? 'hexadecimal' : 'binary'} digit`;
    throw new SqlError(SqlState.invalidTextRepresentation, message);
  }
  return isHex
    ? digits.replace(/./g, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0'))
    : digits;
}

function toBinary(bits: string): Uint8Array {
  const bytes = new Uint8Array(LENGTH_BYTES + Math.ceil(bits.length / 8));
  new DataView(bytes.buffer).setInt32(0, bits.length);
  for (let at = 0; at < bits.length; at++) {
    if (bits[at] === '1') bytes[LENGTH_BYTES + (at >> 3)] |= 0x80 >> (at & 7);
  }
  return bytes;
}

function fromBinary(bytes: Uint8Array): string {
  const length = bytes.length < LENGTH_BYTES ? -1 : new DataView(bytes.buffer, bytes.byteOffset).getInt32(0);
  if (length < 0 || bytes.length !== LENGTH_BYTES + Math.ceil(length / 8)) throw invalidBinary('bit');
  const octets = Array.from(bytes.subarray(LENGTH_BYTES), (byte) => byte.toString(2).padStart(8, '0'));
  return octets.join('').slice(0, length);
}

function lengthRules(name: string, isFixed: boolean): ModifierRules<string> {
  const describe = (length: number): string => (length === NO_MODIFIER ? name : `${name}(${length})`);
  return {
    describe,
    encode(args) {
      if (args.length === 1 && args[0] >= 1 && args[0] <= MAX_DECLARED_LENGTH) return args[0];
      throw invalidParameter(`length for type ${name} must be from 1 to ${MAX_DECLARED_LENGTH}`);
    },
    apply(bits, length, explicit) {
      if (isFixed ? bits.length === length : bits.length <= length) return bits;
      if (explicit) return bits.slice(0, length).padEnd(length, '0');
      throw isFixed
        ? new SqlError(
            SqlState.stringDataLengthMismatch,
            `bit string length ${bits.length} does not match type ${describe(length)}`,
          )
        : new SqlError(
            SqlState.stringDataRightTruncation,
            `bit string too long for type ${describe(length)}`,
          );
    },
  };
}

export const BIT: SqlType<string> = {
  oid: 1560,
  arrayOid: 1561,
  name: 'bit',
  displayName: 'bit',
  category: 'V',
  size: -1,
  layout: 'text',
  ordering: 'native',
  modifier: lengthRules('bit', true),
  parse: parseBits,
  format: (bits) => bits,
  toBinary,
  fromBinary,
};

export const VARBIT: SqlType<string> = {
  ...BIT,
  oid: 1562,
  arrayOid: 1563,
  name: 'varbit',
  displayName: 'bit varying',
  preferred: true,
  modifier: lengthRules('bit varying', false),
};

function integerCasts(type: SqlType<Integer>): Cast[] {
  const width = type.size * 8;
  const lowBits = (value: Integer, length: number): string =>
    BigInt.asUintN(length, BigInt(value)).toString(2).padStart(length, '0');
  const toSigned = (bits: string): Integer => {
    if (bits.length <= width) return toInteger(BigInt.asIntN(width, BigInt(`0b0${bits}`)));
    throw new SqlError(SqlState.numericValueOutOfRange, `${type.displayName} out of range`);
  };
  return [
    {
      source: type,
      target: BIT,
      context: 'explicit',
      convert: (value: Integer) => lowBits(value, 1),
      convertToSize: lowBits,
    },
    { source: BIT, target: type, context: 'explicit', convert: toSigned },
  ];
}

export const bitCasts: readonly Cast[] = [
  { source: BIT, target: VARBIT, context: 'implicit' },
  { source: VARBIT, target: BIT, context: 'implicit' },
  ...[INT4, INT8].flatMap(integerCasts),
];

/** numeric on the wire: 16-bit words for the group count, weight, sign and scale, then the base-10,000 groups. */
import { invalidBinary } from '../input-errors.js';
import { absoluteInteger, toInteger } from '../integer/index.js';
import { Numeric } from '../value.js';
import {
  digitsAtScale,
  isFiniteNumeric,
  leadingGroup,
  makeNumeric,
  NUMERIC_GROUP_DIGITS,
  NUMERIC_MAX_SCALE,
  truncateNumeric,
} from './arithmetic.js';

const HEADER_WORDS = 4;
const POSITIVE = 0x0000;
const NEGATIVE = 0x4000;
const SPECIAL_SIGNS: readonly (readonly [word: number, value: number])[] = [
  [0xc000, Number.NaN],
  [0xd000, Infinity],
  [0xf000, -Infinity],
];

function digitGroups(value: Numeric): number[] {
  const wholeGroupScale = Math.ceil(value.scale / NUMERIC_GROUP_DIGITS) * NUMERIC_GROUP_DIGITS;
  const text = String(absoluteInteger(digitsAtScale(value, wholeGroupScale)));
  const groups: number[] = [];
  for (let end = text.length; end > 0; end -= NUMERIC_GROUP_DIGITS) {
    const group = Number(text.slice(Math.max(end - NUMERIC_GROUP_DIGITS, 0), end));
    if (group !== 0 || groups.length > 0) groups.push(group);
  }
  return groups.reverse();
}

function wordsOf(value: Numeric): number[] {
  if (!isFiniteNumeric(value)) {
    return [0, 0, SPECIAL_SIGNS.find(([, special]) => Object.is(special, value.digits))?.[0] ?? POSITIVE, 0];
  }
  const groups = digitGroups(value);
  return [
    groups.length,
    leadingGroup(value).weight,
    value.digits < 0 ? NEGATIVE : POSITIVE,
    value.scale,
    ...groups,
  ];
}

export function numericToBinary(value: Numeric): Uint8Array {
  const words = wordsOf(value);
  const view = new DataView(new ArrayBuffer(words.length * 2));
  for (const [index, word] of words.entries()) view.setUint16(index * 2, word);
  return new Uint8Array(view.buffer);
}

export function numericFromBinary(bytes: Uint8Array): Numeric {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = Array.from({ length: bytes.length >> 1 }, (_, index) => view.getUint16(index * 2));
  const [count = 0, , sign, scale = 0, ...groups] = words;
  if (bytes.length !== (HEADER_WORDS + count) * 2) throw invalidBinary('numeric');
  const special = SPECIAL_SIGNS.find(([word]) => word === sign);
  if (special !== undefined) return new Numeric(special[1], 0);
  const isWellFormed =
    (sign === POSITIVE || sign === NEGATIVE) &&
    scale <= NUMERIC_MAX_SCALE &&
    groups.every((group) => group <= 9999);
  if (!isWellFormed) throw invalidBinary('numeric');
  const magnitude = BigInt(groups.map((group) => String(group).padStart(NUMERIC_GROUP_DIGITS, '0')).join(''));
  const groupScale = (count - 1 - view.getInt16(2)) * NUMERIC_GROUP_DIGITS;
  return truncateNumeric(
    makeNumeric(toInteger(sign === NEGATIVE ? -magnitude : magnitude), groupScale),
    scale,
  );
}

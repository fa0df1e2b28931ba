import type { DecimalMark } from '../options.js';
import type { Notation, Reading } from './notation.js';

const TYPES = ['integer', 'bigint', 'numeric', 'double precision'];
const NUMERIC_WIDTH = 2;
const FLOAT_WIDTH = 3;

/** Digits with a leading zero are a code and a leading plus is a telephone number, so neither matches. */
const PLAIN_BY_WIDTH = [
  String.raw`-?(?:0|[1-9]\d{0,8})`,
  String.raw`-?(?:0|[1-9]\d{0,17})`,
  String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?`,
  String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d\d?)?`,
];

const NOT_FINITE = /^(?:NaN|nan|-?(?:Infinity|[Ii]nf))$/;
/** A currency sign stands at either end, but for the brackets or the minus of a negative amount. */
const CURRENCY = /(?<=^[-−(]?)(\p{Sc})\s?|\s?(\p{Sc})(?=[-)]?$)/u;
const ACCOUNTANTS_NEGATIVE = /^\((\d.*)\)$|^(\d.*)-$/;

function integerWidth(value: string): number {
  if (value.length < 10) return 0;
  const integer = BigInt(value);
  if (BigInt.asIntN(32, integer) === integer) return 0;
  return BigInt.asIntN(64, integer) === integer ? 1 : NUMERIC_WIDTH;
}

function numberNotation(mark: DecimalMark, description: string): Notation {
  const separator = `[${mark === '.' ? ',' : '.'} '’\u00a0\u202f\u2009]`;
  const inThousands = String.raw`[1-9]\d{0,2}(?<separator>${separator})\d{3}(?:\k<separator>\d{3})*`;
  const inLakhs = mark === '.' ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : '';
  const signPart = String.raw`([-−]|\+(?=\d+[${mark}]))?`;
  const wholePart = String.raw`(0|[1-9]\d*|${inThousands}${inLakhs})?`;
  const fractionPart = String.raw`(?:[${mark}](\d+))?`;
  const exponentPart = String.raw`([eE](?:[+-]?\d\d?|[+-][12]\d\d))?`;
  const pattern = new RegExp(`^${signPart}${wholePart}${fractionPart}${exponentPart}$`);

  function readBare(text: string): Reading | null {
    const match = pattern.exec(text);
    if (match === null) return NOT_FINITE.test(text) ? { value: text, width: FLOAT_WIDTH } : null;
    const [, sign = '+', whole = '', grouping, fraction = '', exponent = ''] = match;
    if (whole === '' && fraction === '') return null;
    const digits = grouping === undefined && !whole.includes(',') ? whole : whole.replace(/\D/g, '');
    const value = `${sign === '+' ? '' : '-'}${digits}${fraction === '' ? '' : '.'}${fraction}${exponent}`;
    if (exponent !== '') return { value, width: FLOAT_WIDTH };
    return { value, width: fraction === '' ? integerWidth(value) : NUMERIC_WIDTH };
  }

  function readAmount(text: string): Reading | null {
    const sign = CURRENCY.exec(text);
    const amount = sign === null ? text : text.replace(CURRENCY, '');
    // Whole digits in brackets are more often an area code or a footnote.
    const negative = sign !== null || /[.,]/.test(amount) ? ACCOUNTANTS_NEGATIVE.exec(amount) : null;
    if (sign === null && negative === null) return null;
    const reading = readBare(negative === null ? amount : `-${negative[1] ?? negative[2]}`);
    return reading === null ? null : { ...reading, currency: sign?.[1] ?? sign?.[2] };
  }

  return {
    family: 'number',
    choice: { flag: `--decimal ${mark}`, description },
    types: TYPES,
    read: (text) => readBare(text) ?? readAmount(text),
    plain: (width) => PLAIN_BY_WIDTH[mark === '.' ? width : Math.min(width, 1)],
  };
}

export const NUMBERS: Readonly<Record<DecimalMark, Notation>> = {
  '.': numberNotation('.', 'a decimal point'),
  ',': numberNotation(',', 'a decimal comma'),
};

/** JSON has one way to write a number, which is also SQL's. */
export const JSON_NUMBERS: Notation = {
  family: 'number',
  types: TYPES,
  read: (text) => NUMBERS['.'].read(text) ?? { value: text, width: NUMERIC_WIDTH },
  plain: (width) => PLAIN_BY_WIDTH[width],
};

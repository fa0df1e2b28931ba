import { invalidInput } from '../input-errors.js';
import { absoluteInteger, powerOfTen, toInteger } from '../integer/index.js';
import { Numeric } from '../value.js';
import { makeNumeric, NUMERIC_MAX_SCALE, NUMERIC_MAX_WHOLE_DIGITS, numericOverflow } from './arithmetic.js';

const DECIMAL_SYNTAX = /^[ \t-\r]*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?[ \t-\r]*$/i;
const SPECIAL_SYNTAX = /^[ \t-\r]*(?:(nan)|([+-]?)inf(?:inity)?)[ \t-\r]*$/i;
const SAFE_DIGIT_COUNT = 15;
const ZERO = 0x30;
const EXPONENT_LIMIT = 2 ** 30 - 1;

export function isDecimalText(text: string): boolean {
  return DECIMAL_SYNTAX.test(text);
}

/** Reads the spellings of NaN and the infinities. */
export function readSpecialNumber(text: string): number | null {
  const match = SPECIAL_SYNTAX.exec(text);
  if (match === null) return null;
  if (match[1] !== undefined) return Number.NaN;
  return match[2] === '-' ? -Infinity : Infinity;
}

/** The usual case, such as `-12.50`, without a regular expression. Null for any other text. */
function readShortDecimal(text: string): Numeric | null {
  if (text.length > SAFE_DIGIT_COUNT) return null;
  const start = text[0] === '-' ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let offset = start; offset < text.length; offset++) {
    const digit = text.charCodeAt(offset) - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (text[offset] === '.' && point < 0 && offset > start) point = offset;
    else return null;
  }
  if (text.length === start) return null;
  return new Numeric(start === 0 ? digits : 0 - digits, point < 0 ? 0 : text.length - 1 - point);
}

export function parseNumeric(text: string): Numeric {
  const short = readShortDecimal(text);
  if (short !== null) return short;
  const match = DECIMAL_SYNTAX.exec(text);
  if (match === null) {
    const special = readSpecialNumber(text);
    if (special === null) throw invalidInput('numeric', text);
    return new Numeric(special, 0);
  }
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  if (scale > NUMERIC_MAX_SCALE || Number(exponent) >= EXPONENT_LIMIT) throw numericOverflow();
  const digits = whole + fraction;
  if (scale >= 0 && digits.length <= SAFE_DIGIT_COUNT) return new Numeric(Number(sign + digits) + 0, scale);
  const significant = digits.replace(/^0+/, '');
  if (significant === '') return new Numeric(0, Math.max(scale, 0));
  if (significant.length - scale > NUMERIC_MAX_WHOLE_DIGITS) throw numericOverflow();
  return makeNumeric(toInteger(BigInt(sign + significant)), scale);
}

export function formatNumeric({ digits, scale }: Numeric): string {
  if (scale === 0) return String(digits);
  const text = String(absoluteInteger(digits)).padStart(scale + 1, '0');
  return `${digits < 0 ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}

/** The nearest double, which is infinite or zero for a value beyond their range. */
export function numericToFloat({ digits, scale }: Numeric): number {
  if (scale === 0) return Number(digits);
  // One division of two exact doubles is correctly rounded.
  const divisor = scale <= SAFE_DIGIT_COUNT ? powerOfTen(scale) : null;
  if (typeof digits === 'number' && typeof divisor === 'number') return digits / divisor;
  return Number(`${digits}e-${scale}`);
}

import { SqlError, SqlState } from '@minisql/errors';
import { invalidInput } from '../input-errors.js';
import { compareNumerics } from '../numeric/arithmetic.js';
import { isDecimalText, parseNumeric, readSpecialNumber } from '../numeric/text.js';

/** How many decimal digits always survive a trip through the type. */
export const FLOAT4_DIGITS = 6;
export const FLOAT8_DIGITS = 15;
/** The most that `toExponential` gives, and enough to tell an exact half from a near one. */
const ALL_DIGITS = 100;

/** Whether a double lies exactly between two reals, of which `real` is one. */
function isBetweenReals(double: number, real: number): boolean {
  const mirrored = 2 * double - real;
  return double !== real && Number.isFinite(real) && Math.fround(mirrored) === mirrored;
}

/** Whether decimal text is below, at or above the double nearest to it. */
function sideOfDouble(text: string): number {
  return compareNumerics(parseNumeric(text), parseNumeric(Number(text).toExponential(ALL_DIGITS)));
}

/** Rounding to a double can land between two reals, and then only the text says which is nearer. */
function nearestReal(text: string): number {
  const double = Number(text);
  const real = Math.fround(double);
  if (!isBetweenReals(double, real)) return real;
  return sideOfDouble(text) === Math.sign(double - real) ? 2 * double - real : real;
}

function parseFloatText(text: string, typeName: string, nearest: (text: string) => number): number {
  if (!isDecimalText(text)) {
    const special = readSpecialNumber(text.replace(/^(\s*)[+-](?=nan)/i, '$1'));
    if (special === null) throw invalidInput(typeName, text);
    return special;
  }
  const value = nearest(text);
  if (!Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(text))) {
    throw new SqlError(SqlState.numericValueOutOfRange, `"${text}" is out of range for type ${typeName}`);
  }
  return value;
}

export function parseFloat4(text: string): number {
  return parseFloatText(text, 'real', nearestReal);
}

export function parseFloat8(text: string): number {
  return parseFloatText(text, 'double precision', Number);
}

/** `toExponential` for a count of significant digits, but with halves rounded to even, as C does. */
export function toSignificantDigits(value: number, count: number): string {
  if (value.toExponential(count).includes('5e')) {
    const exact = value.toExponential(ALL_DIGITS);
    const cut = exact.indexOf('.') + count;
    const kept = exact.slice(0, cut).replace(/\.$/, '');
    const isHalf = /^50*e/.test(exact.slice(cut));
    if (isHalf && /[02468]$/.test(kept)) return kept + exact.slice(exact.indexOf('e'));
  }
  return value.toExponential(count - 1);
}

/** PostgreSQL prints the fewest digits that are strictly nearer to the value than to its neighbours. */
function shortestReal(value: number): string {
  for (let count = 1; ; count++) {
    const text = toSignificantDigits(value, count);
    const isHalfway = isBetweenReals(Number(text), value) && sideOfDouble(text) === 0;
    if (nearestReal(text) === value && !isHalfway) return text;
  }
}

function shortestDouble(value: number): string {
  let text = value.toExponential();
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return text;
  // JavaScript also takes digits that lie exactly between two doubles, as 1e23 does.
  for (let count = text.replace(/\D|e.*/g, '').length + 1; ; count++) {
    const mirrored = 2n * BigInt(parseNumeric(text).digits) - BigInt(value);
    const neighbour = Number(mirrored);
    const isBetween = neighbour !== value && Number.isFinite(neighbour) && BigInt(neighbour) === mirrored;
    if (!isBetween && Number(text) === value) return text;
    text = toSignificantDigits(value, count);
  }
}

/** Lays out digits as C's `%g` does: plainly, unless the exponent is below -4 or reaches a limit. */
function layOut(exponential: string, exponentLimit: number): string {
  const [mantissa = '', exponentText] = exponential.split('e');
  const exponent = Number(exponentText);
  const sign = mantissa.startsWith('-') ? '-' : '';
  const digits = mantissa.replace(/\D/g, '').replace(/0+$/, '');
  const withPoint = (wholeCount: number): string =>
    digits.length > wholeCount
      ? `${digits.slice(0, wholeCount)}.${digits.slice(wholeCount)}`
      : digits.padEnd(wholeCount, '0');
  if (exponent < -4 || exponent >= exponentLimit) {
    return `${sign}${withPoint(1)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  }
  return exponent < 0 ? `${sign}0.${'0'.repeat(-exponent - 1)}${digits}` : sign + withPoint(exponent + 1);
}

function formatFloat(
  value: number,
  extraDigits: number,
  digits: number,
  shortest: (value: number) => string,
): string {
  if (value === 0 || !Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (extraDigits > 0) return layOut(shortest(value), digits);
  const count = Math.max(digits + extraDigits, 1);
  return layOut(toSignificantDigits(value, count), count);
}

/** `extraDigits` is the setting extra_float_digits. Above 0 it asks for the shortest exact text. */
export function formatFloat4(value: number, extraDigits = 1): string {
  return formatFloat(value, extraDigits, FLOAT4_DIGITS, shortestReal);
}

export function formatFloat8(value: number, extraDigits = 1): string {
  const magnitude = Math.abs(value);
  if (extraDigits > 0 && magnitude >= 1e-4 && magnitude < 1e15) return String(value);
  return formatFloat(value, extraDigits, FLOAT8_DIGITS, shortestDouble);
}

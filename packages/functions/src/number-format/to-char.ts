import { SqlError, SqlState } from '@minisql/errors';
import {
  absoluteNumeric,
  digitCount,
  formatNumeric,
  isFiniteNumeric,
  multiplyNumerics,
  Numeric,
  numericToFloat,
  powerOfTen,
  roundHalfEven,
  roundNumeric,
  toSignificantDigits,
} from '@minisql/types';
import { isDigitPosition, type NumberTemplate, parseTemplate } from './template.js';

/** A number rounded for a template. `digits` has no sign, and may be the name of NaN or infinity. */
type Rounded = Readonly<{ digits: string; places: number; isNegative: boolean }>;

/** What a digit position or the point shows. A comma after it is shown only if it `isDigit`. */
type Cell = { text: string; isDigit: boolean };

/** The most digits that JavaScript prints of a double. */
const MAX_FLOAT_DIGITS = 100;
const ROMAN_WIDTH = 15;
const ROMAN_PLACES = [
  ['M', '', ''],
  ['C', 'D', 'M'],
  ['X', 'L', 'C'],
  ['I', 'V', 'X'],
] as const;
/** Each decimal digit, as indexes into its place's letters. */
const ROMAN_DIGITS = [
  [],
  [0],
  [0, 0],
  [0, 0, 0],
  [0, 1],
  [1],
  [1, 0],
  [1, 0, 0],
  [1, 0, 0, 0],
  [0, 2],
] as const;

function romanNumeral(value: number): string {
  if (!(value >= 1 && value <= 3999)) return '#'.repeat(ROMAN_WIDTH);
  const digits = String(value).padStart(ROMAN_PLACES.length, '0');
  return ROMAN_PLACES.flatMap((letters, place) =>
    ROMAN_DIGITS[Number(digits[place])]?.map((index) => letters[index]),
  ).join('');
}

function formatRoman(value: number, { items, codes }: NumberTemplate): string {
  const numeral = romanNumeral(value).padStart(codes.has('FM') ? 0 : ROMAN_WIDTH);
  const pieces = items.map(({ code, text }) => {
    if (code === 'RN') return text === 'rn' ? numeral.toLowerCase() : numeral;
    return code === null ? text : '';
  });
  return pieces.join('');
}

function ordinalSuffix(digits: string): string {
  if (!/\d$/.test(digits))
    throw new SqlError(SqlState.invalidTextRepresentation, `"${digits}" is not a number`);
  if (digits.at(-2) === '1') return 'th';
  return ['th', 'st', 'nd', 'rd'][Number(digits.at(-1))] ?? 'th';
}

function overflowMarks(wholeDigits: number, fractionDigits: number): string {
  return `${'#'.repeat(wholeDigits)}.${'#'.repeat(fractionDigits)}`;
}

/** `exponential` is as `toExponential` writes it, or null for NaN and the infinities. */
function formatScientific(
  exponential: string | null,
  { wholeDigits, fractionDigits }: NumberTemplate,
): string {
  if (exponential === null) return ` ${overflowMarks(wholeDigits, fractionDigits + 'e+00'.length)}`;
  return (exponential.startsWith('-') ? '' : ' ') + exponential.replace(/(?<=e[+-])\d$/, '0$&');
}

/** One cell for each character of the digits, after those that pad them to the template's width. */
function fillCells(digits: string, template: NumberTemplate): { cells: Cell[]; first: number } {
  const { codes, wholeDigits, firstZero, zerosEnd } = template;
  const blank = codes.has('FM') ? '' : ' ';
  const [whole = '', fraction = ''] = digits.split('.');
  const padding = wholeDigits - whole.length;
  const keptFraction = codes.has('FM')
    ? Math.max(fraction.replace(/0+$/, '').length, zerosEnd - wholeDigits)
    : fraction.length;
  // A lone zero before the point is left out, unless nothing else would be shown.
  const isLoneZero = whole === '0' && firstZero === Infinity && fraction !== '';
  const first = isLoneZero && keptFraction > 0 ? wholeDigits : Math.min(padding, firstZero);
  const cells = Array.from('0'.repeat(padding) + digits, (character, index): Cell => {
    if (index < first) return { text: blank, isDigit: false };
    if (index > wholeDigits + keptFraction) return { text: '', isDigit: false };
    return { text: character, isDigit: character !== '.' && !(isLoneZero && index < wholeDigits) };
  });
  return { cells, first };
}

/** What goes directly before and after the digits. MI and SG have places of their own instead. */
function anchoredSigns(
  { codes, hasLeadingSign }: NumberTemplate,
  isNegative: boolean,
): readonly [string, string] {
  const blank = codes.has('FM') ? '' : ' ';
  const sign = isNegative ? '-' : '+';
  if (codes.has('MI') || codes.has('SG')) return ['', ''];
  if (codes.has('S')) return hasLeadingSign ? [sign, ''] : ['', sign];
  if (codes.has('PR')) return isNegative ? ['<', '>'] : [blank, blank];
  return [isNegative ? '-' : blank, ''];
}

function formatDecimal({ digits, places, isNegative }: Rounded, template: NumberTemplate): string {
  const { items, codes, wholeDigits } = template;
  const fits = digits.replace(/\..*/, '').length <= wholeDigits;
  const { cells, first } = fillCells(fits ? digits : overflowMarks(wholeDigits, places), template);
  const [signBefore, signAfter] = anchoredSigns(template, isNegative);
  const positions = wholeDigits + (codes.has('.') ? places + 1 : 0);
  const last = positions - 1;
  const blank = codes.has('FM') ? '' : ' ';
  const hasOrdinal = fits && !isNegative && !codes.has('.');
  let output = '';
  let position = 0;
  for (const { code, text } of items) {
    if (isDigitPosition(code) || code === '.') {
      const cell = cells[position];
      // PostgreSQL's output ends where the digits run out, unless FM would have dropped them.
      if (cell === undefined && !(codes.has('FM') && digits.includes('.'))) break;
      output +=
        (position === first ? signBefore : '') + (cell?.text ?? '') + (position === last ? signAfter : '');
      position++;
    } else if (code === null) output += text;
    else if (code === ',') output += cells[position - 1]?.isDigit ? ',' : blank;
    else if (code === 'L') output += ' ';
    else if (code === 'MI') output += isNegative ? '-' : blank;
    else if (code === 'PL') output += isNegative ? blank : '+';
    else if (code === 'SG') output += isNegative ? '-' : '+';
    else if (code === 'TH' && hasOrdinal)
      output += text === 'th' ? ordinalSuffix(digits) : ordinalSuffix(digits).toUpperCase();
  }
  return output;
}

function numericToExponential(value: Numeric, fractionDigits: number): string {
  const exponent = value.digits === 0 ? 0 : digitCount(value.digits) - 1 - value.scale;
  const mantissa = roundNumeric(new Numeric(value.digits, value.scale + exponent), fractionDigits);
  return `${formatNumeric(mantissa)}e${exponent < 0 ? '' : '+'}${exponent}`;
}

export function numericToChar(value: Numeric, text: string): string {
  const template = parseTemplate(text);
  const { codes, fractionDigits, shift } = template;
  if (codes.has('RN')) return formatRoman(numericToFloat(roundNumeric(value, 0)), template);
  if (codes.has('EEEE')) {
    return formatScientific(
      isFiniteNumeric(value) ? numericToExponential(value, fractionDigits) : null,
      template,
    );
  }
  const rounded = roundNumeric(multiplyNumerics(value, new Numeric(powerOfTen(shift), 0)), fractionDigits);
  return formatDecimal(
    {
      digits: formatNumeric(absoluteNumeric(rounded)),
      places: fractionDigits,
      isNegative: rounded.digits < 0,
    },
    template,
  );
}

/** `toFixed` for a magnitude of any size, with halves rounded to even. */
function floatToFixed(magnitude: number, places: number): string {
  if (!Number.isFinite(magnitude)) return String(magnitude);
  if (places === 0) return String(BigInt(roundHalfEven(magnitude)));
  const isHalf = (magnitude * 2 ** (places + 1)) % 2 === 1;
  const truncated = magnitude.toFixed(places + 1).slice(0, -1);
  return isHalf && /[02468]$/.test(truncated) ? truncated : magnitude.toFixed(places);
}

/** Shows no more of the fraction than lies within the `sureDigits` of the float's type. */
export function floatToChar(value: number, text: string, sureDigits: number): string {
  const template = parseTemplate(text);
  const { codes, fractionDigits, shift } = template;
  if (codes.has('RN')) return formatRoman(roundHalfEven(value), template);
  if (codes.has('EEEE')) {
    const count = Math.min(fractionDigits + 1, MAX_FLOAT_DIGITS);
    const exponential = Number.isFinite(value) ? toSignificantDigits(value, count) : null;
    return formatScientific(
      exponential?.replace('e', `${'0'.repeat(fractionDigits + 1 - count)}e`) ?? null,
      template,
    );
  }
  const magnitude = Math.abs(value) * 10 ** shift;
  const places = Math.min(fractionDigits, Math.max(sureDigits - floatToFixed(magnitude, 0).length, 0));
  return formatDecimal(
    { digits: floatToFixed(magnitude, places), places, isNegative: value < 0 || Object.is(value, -0) },
    template,
  );
}

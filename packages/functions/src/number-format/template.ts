/** The templates of to_char and to_number, such as `FM9,999.00`. Their locale is always C. */
import { SqlError, SqlState } from '@minisql/errors';

/** `code` is a pattern in upper case, with D and G as the `.` and `,` they mean, or null for literal text. */
export type Item = Readonly<{ code: string | null; text: string }>;

export interface NumberTemplate {
  readonly items: readonly Item[];
  readonly codes: ReadonlySet<string>;
  /** Digit positions before the point, those after a V included. */
  wholeDigits: number;
  fractionDigits: number;
  /** The power of ten that V multiplies by. */
  shift: number;
  /** The first position before the point that shows a leading zero. */
  firstZero: number;
  /** How many digit positions there are up to the last 0. */
  zerosEnd: number;
  /** Whether S stands before some digit of the whole part, and so before the number. */
  hasLeadingSign: boolean;
}

const TOKEN =
  /"((?:\\.|[^"])*)"?|\\(")|(EEEE|FM|MI|PL|PR|RN|SG|SP|TH|eeee|fm|mi|pl|pr|rn|sg|sp|th|[.,09BCDGLSVbcdglsv])|(.)/gsu;
const SYNONYMS: Readonly<Record<string, string>> = { D: '.', G: ',' };

/** A pattern, those that may not come before it, and what to say if one does. */
const CONFLICTS: readonly (readonly [code: string, earlier: readonly string[], message: string])[] = [
  ['9', ['PR'], '"9" must be ahead of "PR"'],
  ['0', ['PR'], '"0" must be ahead of "PR"'],
  ['.', ['.'], 'multiple decimal points'],
  ['.', ['V'], 'cannot use "V" and decimal point together'],
  ['V', ['.'], 'cannot use "V" and decimal point together'],
  ['S', ['S'], 'cannot use "S" twice'],
  ['S', ['PL', 'MI', 'SG', 'PR'], 'cannot use "S" and "PL"/"MI"/"SG"/"PR" together'],
  ['MI', ['S'], 'cannot use "S" and "MI" together'],
  ['PL', ['S'], 'cannot use "S" and "PL" together'],
  ['SG', ['S'], 'cannot use "S" and "SG" together'],
  ['PR', ['S', 'PL', 'MI', 'SG'], 'cannot use "PR" and "S"/"PL"/"MI"/"SG" together'],
  ['EEEE', ['EEEE'], 'cannot use "EEEE" twice'],
  ['EEEE', ['B', 'FM', 'S', 'PR', 'MI', 'PL', 'SG', 'RN', 'V'], '"EEEE" is incompatible with other formats'],
];

function checkOrder(code: string, seen: ReadonlySet<string>): void {
  for (const [later, earlier, message] of CONFLICTS) {
    if (later === code && earlier.some((other) => seen.has(other)))
      throw new SqlError(SqlState.syntaxError, message);
  }
  if (seen.has('EEEE')) throw new SqlError(SqlState.syntaxError, '"EEEE" must be the last pattern used');
}

function readItems(text: string): Item[] {
  return Array.from(text.matchAll(TOKEN), ([, quoted, escaped, pattern, other]) => {
    if (pattern === undefined)
      return { code: null, text: quoted?.replace(/\\(.)/gs, '$1') ?? escaped ?? other ?? '' };
    const code = pattern.toUpperCase();
    return { code: SYNONYMS[code] ?? code, text: pattern };
  });
}

export function isDigitPosition(code: string | null): boolean {
  return code === '9' || code === '0';
}

function readTemplate(text: string): NumberTemplate {
  const codes = new Set<string>();
  const template: NumberTemplate = {
    items: readItems(text),
    codes,
    wholeDigits: 0,
    fractionDigits: 0,
    shift: 0,
    firstZero: Infinity,
    zerosEnd: 0,
    hasLeadingSign: false,
  };
  for (const { code } of template.items) {
    if (code === null) continue;
    checkOrder(code, codes);
    codes.add(code);
    if (!isDigitPosition(code)) continue;
    if (codes.has('.')) {
      template.fractionDigits++;
    } else {
      if (code === '0') template.firstZero = Math.min(template.firstZero, template.wholeDigits);
      if (code === '9' && codes.has('V')) template.shift++;
      else if (codes.has('S')) template.hasLeadingSign = true;
      template.wholeDigits++;
    }
    if (code === '0') template.zerosEnd = template.wholeDigits + template.fractionDigits;
  }
  return template;
}

let latest: Readonly<{ text: string; template: NumberTemplate }> | null = null;

/** Remembers the last template, since a query uses the same one for every row. */
export function parseTemplate(text: string): Readonly<NumberTemplate> {
  if (latest?.text !== text) latest = { text, template: readTemplate(text) };
  return latest.template;
}

/** The fast path of COPY FROM: most lines have no escape and no quoted line break, and are read in one pass. */
import { INT2, INT4, INT8, type SqlType, type Value, type ValueContext } from '@minisql/types';
import type { CopyFormat } from './format.js';

/** So many digits cannot be out of the type's range. */
const SAFE_DIGIT_COUNTS = new Map<SqlType, number>([
  [INT2, 4],
  [INT4, 9],
  [INT8, 15],
]);

const ZERO = 0x30;

export class PlainLineParser {
  readonly #safeDigitCounts: readonly number[];
  readonly #isUsable: boolean;

  constructor(
    private readonly types: readonly SqlType[],
    private readonly format: CopyFormat,
    private readonly context: ValueContext,
  ) {
    const { delimiter, nullText, quote, escape: escapeMark, forceNotNull } = format;
    this.#safeDigitCounts = types.map((type) => SAFE_DIGIT_COUNTS.get(type) ?? 0);
    const hasDigit = /\d/.test(delimiter + nullText + quote);
    this.#isUsable = types.length > 0 && !hasDigit && quote === escapeMark && !forceNotNull.includes(true);
  }

  /** Fills `values` from a line. False if anything is amiss, which the general path then names. */
  parse(text: string, start: number, end: number, hasQuotes: boolean, values: Value[]): boolean {
    if (!this.#isUsable) return false;
    try {
      return this.#fill(text, start, end, hasQuotes, values);
    } catch {
      return false;
    }
  }

  #fill(text: string, start: number, end: number, hasQuotes: boolean, values: Value[]): boolean {
    const { types, context } = this;
    const { delimiter, nullText, quote, forceNull } = this.format;
    const delimiterCode = delimiter.charCodeAt(0);
    let offset = start;
    for (let position = 0; position < types.length; position++, offset++) {
      if (offset > end) return false;
      const fieldStart = offset;
      let integer = 0;
      for (const limit = Math.min(end, offset + this.#safeDigitCounts[position]); offset < limit; offset++) {
        const digit = text.charCodeAt(offset) - ZERO;
        if (digit < 0 || digit > 9) break;
        integer = integer * 10 + digit;
      }
      if (offset > fieldStart && (offset === end || text.charCodeAt(offset) === delimiterCode)) {
        values[position] = integer;
        continue;
      }
      const isQuoted = hasQuotes && text[fieldStart] === quote;
      if (isQuoted) offset = text.indexOf(quote, fieldStart + 1) + 1;
      else offset = position === types.length - 1 ? end : text.indexOf(delimiter, offset);
      if (offset < fieldStart || offset > end) return false;
      if (offset < end && text.charCodeAt(offset) !== delimiterCode) return false;
      const field = isQuoted ? text.slice(fieldStart + 1, offset - 1) : text.slice(fieldStart, offset);
      if (isQuoted ? offset === fieldStart : this.#isBroken(field, position, hasQuotes)) return false;
      const isNull = field === nullText && (!isQuoted || forceNull[position]);
      values[position] = isNull ? null : types[position].parse(field, context);
    }
    return offset > end;
  }

  /** Whether text without quotes around it is other than one simple field. */
  #isBroken(field: string, position: number, hasQuotes: boolean): boolean {
    if (hasQuotes && field.includes(this.format.quote)) return true;
    return position === this.types.length - 1 && field.includes(this.format.delimiter);
  }
}

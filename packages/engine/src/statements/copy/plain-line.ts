/** The fast path of COPY FROM: most lines have no quote and no escape, so their values are read in one pass. */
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
    this.#safeDigitCounts = types.map((type) => SAFE_DIGIT_COUNTS.get(type) ?? 0);
    this.#isUsable =
      types.length > 0 &&
      !format.forceNotNull.includes(true) &&
      !/\d/.test(format.delimiter + format.nullText);
  }

  /** Fills `values` from a line. False if anything is amiss, which the general path then names. */
  parse(text: string, start: number, end: number, values: Value[]): boolean {
    if (!this.#isUsable) return false;
    try {
      return this.#fill(text, start, end, values);
    } catch {
      return false;
    }
  }

  #fill(text: string, start: number, end: number, values: Value[]): boolean {
    const { types, context } = this;
    const { delimiter, nullText } = this.format;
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
      offset =
        position === types.length - 1
          ? this.#endOfLastField(text, offset, end)
          : text.indexOf(delimiter, offset);
      if (offset < 0 || offset > end) return false;
      const field = text.slice(fieldStart, offset);
      values[position] = field === nullText ? null : types[position].parse(field, context);
    }
    return offset > end;
  }

  #endOfLastField(text: string, offset: number, end: number): number {
    return text.slice(offset, end).includes(this.format.delimiter) ? -1 : end;
  }
}

import { SqlError, SqlState } from '@minisql/errors';
import type { FileFormat } from '../file-format.js';
import type { ReadOptions } from '../input/source.js';

export type DecimalMark = '.' | ',';
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What is left out is detected. */
export interface ImportOptions extends ReadOptions {
  /** A name as SQL writes it. The default is made from the file's name. */
  table?: string;
  format?: FileFormat;
  /** `tab` and `\t` stand for a tab. */
  delimiter?: string;
  /** Whether the first row names the columns. */
  header?: boolean;
  /** How many lines come before the header, or before the first row if there is none. */
  skipLines?: number;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** A text that means NULL in every column of CSV or TSV. */
  nullText?: string;
  /** With false, new columns are text, and values go to the database as they are written. */
  inferTypes?: boolean;
}

function checkChoice(flag: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new SqlError(SqlState.invalidParameterValue, `invalid value "${value}" for ${flag}`, {
    hint: `Use one of ${choices.map((choice) => `"${choice}"`).join(', ')}.`,
  });
}

export function checkOptions({ format, decimal, dateOrder, delimiter, skipLines = 0 }: ImportOptions): void {
  checkChoice('--format', format, ['csv', 'tsv', 'json', 'jsonl']);
  checkChoice('--decimal', decimal, ['.', ',']);
  checkChoice('--date-order', dateOrder, ['dmy', 'mdy', 'ymd']);
  if (delimiter !== undefined && /^$|["\r\n]/.test(delimiter)) {
    throw new SqlError(
      SqlState.invalidParameterValue,
      '--delimiter cannot be empty, a quote or a line break',
    );
  }
  if (!Number.isInteger(skipLines) || skipLines < 0) {
    throw new SqlError(SqlState.invalidParameterValue, '--skip-lines must be a whole number, 0 or more');
  }
}

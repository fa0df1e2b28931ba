import type { SqlError } from './sql-error.js';

const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Fills in `position`, `line` and `lineColumn` from the error's span in `source`. */
export function locateError(error: SqlError, source: string): SqlError {
  if (error.span === undefined) return error;
  const end = Math.min(error.span.start, source.length);
  let position = 1;
  let line = 1;
  let lineColumn = 1;
  for (let offset = 0; offset < end; offset++) {
    const unit = source.charCodeAt(offset);
    if (isLowSurrogate(unit)) continue;
    position++;
    lineColumn++;
    if (source[offset] === '\n') {
      line++;
      lineColumn = 1;
    }
  }
  return Object.assign(error, { position, line, lineColumn });
}

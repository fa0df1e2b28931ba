import type { SqlError } from './sql-error.js';

/** A place in a text, counted in code points from 1. */
export type Place = Readonly<{ position: number; line: number; lineColumn: number }>;

const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Gives the places of offsets in `source`. Offsets in ascending order take one pass between them. */
export function placeFinder(source: string): (offset: number) => Place {
  let reached = 0;
  let position = 1;
  let line = 1;
  let lineColumn = 1;
  return (offset) => {
    if (offset < reached) return placeFinder(source)(offset);
    for (const end = Math.min(offset, source.length); reached < end; reached++) {
      if (isLowSurrogate(source.charCodeAt(reached))) continue;
      position++;
      lineColumn++;
      if (source[reached] === '\n') {
        line++;
        lineColumn = 1;
      }
    }
    return { position, line, lineColumn };
  };
}

/** Fills in `position`, `line` and `lineColumn` from the error's span in `source`. */
export function locateError(error: SqlError, source: string): SqlError {
  return error.span === undefined ? error : Object.assign(error, placeFinder(source)(error.span.start));
}

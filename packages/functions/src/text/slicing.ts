/** Parts of text, by positions that count code points from 1. */
import { SqlError, SqlState } from '@minisql/errors';
import { advanceCodePoints, checkInt4, codePointLength } from '@minisql/types';
import { codePointAfter, codePointBefore, unitCount } from './characters.js';
import { concatenate } from './text-builder.js';

function negativeLength(): SqlError {
  return new SqlError(SqlState.substringError, 'negative substring length not allowed');
}

/** The range from 0 that SUBSTRING takes. Positions before the first use up the length too. */
export function substringRange(position: number, length: number): [start: number, end: number] {
  if (length < 0) throw negativeLength();
  return [Math.max(position - 1, 0), Math.max(position - 1 + length, 0)];
}

/** The position at which the original goes on after the part that OVERLAY replaces. */
export function overlayEnd(position: number, length: number): number {
  if (position < 1) throw negativeLength();
  return checkInt4(position + length);
}

export function substring(text: string, position: number, length: number): string {
  const [start, end] = substringRange(position, length);
  const from = advanceCodePoints(text, 0, start);
  return text.slice(from, advanceCodePoints(text, from, end - start));
}

export function overlay(text: string, placed: string, position: number, length: number): string {
  const rest = substring(text, overlayEnd(position, length), Infinity);
  return concatenate(substring(text, 1, position - 1) + placed, rest);
}

export function leftPart(text: string, count: number): string {
  return text.slice(
    0,
    advanceCodePoints(text, 0, count < 0 ? Math.max(codePointLength(text) + count, 0) : count),
  );
}

export function rightPart(text: string, count: number): string {
  return text.slice(
    advanceCodePoints(text, 0, count < 0 ? -count : Math.max(codePointLength(text) - count, 0)),
  );
}

export function positionOf(text: string, sought: string): number {
  const offset = text.indexOf(sought);
  return offset < 0 ? 0 : codePointLength(text.slice(0, offset)) + 1;
}

export function trimStart(text: string, characters: string): string {
  let start = 0;
  while (start < text.length) {
    const next = start + unitCount(codePointAfter(text, start));
    if (!characters.includes(text.slice(start, next))) break;
    start = next;
  }
  return text.slice(start);
}

export function trimEnd(text: string, characters: string): string {
  let end = text.length;
  while (end > 0) {
    const previous = end - unitCount(codePointBefore(text, end));
    if (!characters.includes(text.slice(previous, end))) break;
    end = previous;
  }
  return text.slice(0, end);
}

/** Splits the text of a date, time or interval into pieces, by their shape alone. */
import { roundHalfEven } from '../../float/range.js';
import { MICROS_PER_SECOND } from '../calendar.js';
import type { ClockParts } from '../spans.js';
import { expectInRange, expectSyntax } from './faults.js';
import { findKeyword } from './keywords.js';

/** `compound` is parts joined by punctuation: a date, a zone's name, or a time with its offset. */
export type Token = Readonly<{ kind: 'clock' | 'compound' | 'number' | 'signed' | 'word'; text: string }>;

const MAX_TOKENS = 25;
const MAX_TOKEN_LENGTH = 128;
const SEPARATORS = /[\s!-*,/:-@[-`{-~]*/y;
const COMPOUND_WORD = /[a-z][\w+/.:-]*/y;
const SHAPES: readonly (readonly [Token['kind'], RegExp])[] = [
  ['clock', /\d+:[\d:.]*/y],
  ['compound', /\d+(?:([-/.])\d+\1(?:\d|\1)*|[-/]\d+|([-/.])(?!\d)(?:[a-z\d]|\2)*)/y],
  ['number', /\d+(?:\.\d+)?|\.\d*/y],
  ['signed', /[+-]\s*\d[\d:.-]*/y],
  ['word', /(?:[+-]\s*)?[a-z]+/y],
];

function matchAt(pattern: RegExp, text: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0] ?? '';
}

function tokenAt(source: string, position: number): Token | null {
  for (const [kind, pattern] of SHAPES) {
    const text = matchAt(pattern, source, position);
    if (text === '') continue;
    if (kind !== 'word' || text < 'a') return { kind, text };
    const next = source.charAt(position + text.length);
    const continues = /[-/.]/.test(next) || (/[+\d]/.test(next) && findKeyword(text) === undefined);
    return continues ? { kind: 'compound', text: matchAt(COMPOUND_WORD, source, position) } : { kind, text };
  }
  return null;
}

export function tokenize(text: string): Token[] {
  const source = text.toLowerCase();
  const tokens: Token[] = [];
  let position = matchAt(SEPARATORS, source, 0).length;
  while (position < source.length) {
    const token = tokenAt(source, position);
    expectSyntax(token !== null && tokens.length < MAX_TOKENS && token.text.length <= MAX_TOKEN_LENGTH);
    tokens.push({ kind: token.kind, text: token.text.replace(/\s+/, '') });
    position += token.text.length;
    position += matchAt(SEPARATORS, source, position).length;
  }
  return tokens;
}

/** Reads a point and its digits, or nothing. */
export function readFraction(text: string): number {
  expectSyntax(/^(?:\.\d*)?$/.test(text));
  return Number(`0${text}`);
}

export function fractionMicros(text: string): number {
  return roundHalfEven(readFraction(text) * MICROS_PER_SECOND);
}

/** Reads `h:m`, `h:m:s.f` or `m:s.f`. The hours are not limited. */
export function readClock(text: string, pairIsMinutes = false): ClockParts {
  const match = /^(\d+):(\d*)(?::(\d*))?(\.\d*)?$/.exec(text);
  expectSyntax(match);
  const [, first, second, third, fraction = ''] = match;
  const startsWithMinutes = third === undefined && (pairIsMinutes || fraction !== '');
  const [hours, minutes, seconds] = (
    startsWithMinutes ? [0, first, second] : [first, second, third ?? 0]
  ).map(Number);
  expectInRange(minutes < 60 && seconds <= 60 && Number.isSafeInteger(hours));
  return { hours, minutes, micros: seconds * MICROS_PER_SECOND + fractionMicros(fraction) };
}

/** Reads `+h`, `+hmm` or `+h:m[:s]` as seconds east of UTC. */
export function readOffset(text: string): number {
  const match = /^([+-])(\d*)(?::(\d*)(?::(\d*))?)?(.*)$/.exec(text);
  expectSyntax(match);
  const [, sign, first, second, third = '', rest] = match;
  const isPacked = second === undefined && rest === '' && first.length > 2;
  const hours = Number(isPacked ? first.slice(0, -2) : first);
  const minutes = Number(isPacked ? first.slice(-2) : (second ?? 0));
  expectInRange(hours <= 15 && minutes < 60 && Number(third) < 60, 'offset');
  expectSyntax(rest === '');
  const size = hours * 3600 + minutes * 60 + Number(third);
  return sign === '-' ? 0 - size : size;
}

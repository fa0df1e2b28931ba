import { checkValueLength, codePointLength, lowerText } from '@minisql/types';
import { codePointBefore, unitCount } from './characters.js';
import { leftPart } from './slicing.js';
import { concatenate, TextBuilder } from './text-builder.js';

export function repeat(text: string, count: number): string {
  checkValueLength(text.length * count);
  return text.repeat(Math.max(count, 0));
}

export function pad(side: 'left' | 'right', text: string, length: number, fill: string): string {
  const missing = length - codePointLength(text);
  if (missing <= 0 || fill === '') return leftPart(text, Math.max(length, 0));
  const fillLength = codePointLength(fill);
  const padding = repeat(fill, Math.floor(missing / fillLength)) + leftPart(fill, missing % fillLength);
  return side === 'left' ? concatenate(padding, text) : concatenate(text, padding);
}

export function replace(text: string, sought: string, replacement: string): string {
  let found = sought === '' ? -1 : text.indexOf(sought);
  if (found < 0) return text;
  const result = new TextBuilder();
  let copied = 0;
  for (; found >= 0; found = text.indexOf(sought, copied)) {
    result.add(text.slice(copied, found)).add(replacement);
    copied = found + sought.length;
  }
  return result.add(text.slice(copied)).text();
}

export function translate(text: string, from: string, to: string): string {
  const replacements = new Map<string, string>();
  const targets = to[Symbol.iterator]();
  for (const character of from) {
    const target = targets.next().value ?? '';
    if (!replacements.has(character)) replacements.set(character, target);
  }
  const result = new TextBuilder();
  for (const character of text) result.add(replacements.get(character) ?? character);
  return result.text();
}

export function reverse(text: string): string {
  const result = new TextBuilder();
  for (let end = text.length; end > 0; ) {
    const start = end - unitCount(codePointBefore(text, end));
    result.add(text.slice(start, end));
    end = start;
  }
  return result.text();
}

export function capitalizeWords(text: string): string {
  return lowerText(text).replace(/(?<![a-z0-9])[a-z]/g, (initial) => initial.toUpperCase());
}

/** What the definitions of the commands share. */

import type { Source } from '@minisql/transfer';
import { InvalidArgumentError } from 'commander';
import { stoppableInput } from './stop.js';

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

/** A path, or standard input for `-`. */
export function sourceOf(path: string): Source {
  return path === '-' ? { name: 'stdin', data: stoppableInput() } : path;
}

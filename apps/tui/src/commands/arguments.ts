import { homedir } from 'node:os';
import { SqlError, SqlState } from '@minisql/errors';

/** A command was typed wrongly. The registry adds the command's usage as the hint. */
export class UsageError extends SqlError {
  constructor(message: string) {
    super(SqlState.syntaxError, message);
  }
}

export interface Arguments {
  /** The one argument that is not a flag. */
  readonly operand: string | undefined;
  /** A flag that takes no value has the empty string. */
  readonly flags: ReadonlyMap<string, string>;
  /** The text after the operand and the flags, as it was typed. */
  readonly rest: string;
}

type FlagKinds = Readonly<Record<string, 'value' | 'switch'>>;

const WORD = /^(?:'([^']*)'|"([^"]*)"|(\S+))\s*/;

function splitWord(text: string): [word: string, rest: string] | null {
  const match = WORD.exec(text);
  return match === null ? null : [match[1] ?? match[2] ?? match[3], text.slice(match[0].length)];
}

/** Reads flags and one operand, in any order, and stops at a second operand. */
export function readArguments(text: string, kinds: FlagKinds = {}): Arguments {
  const flags = new Map<string, string>();
  let operand: string | undefined;
  let rest = text;
  for (let next = splitWord(rest); next !== null; next = splitWord(rest)) {
    const [word] = next;
    if (!word.startsWith('--')) {
      if (operand !== undefined) break;
      [operand, rest] = next;
      continue;
    }
    if (kinds[word] === undefined) throw new UsageError(`unknown option "${word}"`);
    const value = kinds[word] === 'switch' ? ['', next[1]] : splitWord(next[1]);
    if (value === null) throw new UsageError(`option "${word}" needs a value`);
    flags.set(word, value[0]);
    rest = value[1];
  }
  return { operand, flags, rest };
}

export function expectEnd(rest: string): void {
  if (rest !== '') throw new UsageError(`unexpected argument "${rest}"`);
}

export function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homedir);
}

export function expectPath(operand: string | undefined): string {
  if (operand === undefined) throw new UsageError('a file name is missing');
  return expandHome(operand);
}

/** `value` as one of `choices`, or undefined if it was left out. */
export function choose<Choice extends string>(
  value: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((candidate) => candidate === value?.toLowerCase());
  if (value === undefined || choice !== undefined) return choice;
  throw new UsageError(`"${value}" is not one of ${choices.join(', ')}`);
}

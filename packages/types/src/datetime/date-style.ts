import { SqlError, SqlState } from '@minisql/errors';
import type { ValueContext } from '../sql-type.js';

export type DateOrder = 'MDY' | 'DMY' | 'YMD';
export type DateStyle = Readonly<{ output: 'ISO' | 'SQL' | 'Postgres' | 'German'; order: DateOrder }>;

const DEFAULT_STYLE: DateStyle = { output: 'ISO', order: 'MDY' };

function outputNamed(word: string): DateStyle['output'] | undefined {
  if (word.startsWith('postgres')) return 'Postgres';
  return (['ISO', 'SQL', 'German'] as const).find((name) => name.toLowerCase() === word);
}

function orderNamed(word: string): DateOrder | undefined {
  if (word === 'ymd') return 'YMD';
  if (word === 'dmy' || word.startsWith('euro')) return 'DMY';
  return word === 'mdy' || word === 'us' || word.startsWith('noneuro') ? 'MDY' : undefined;
}

function readDateStyle(text: string, current: DateStyle): DateStyle {
  const invalid = (detail: string): SqlError =>
    new SqlError(SqlState.invalidParameterValue, `invalid value for parameter "DateStyle": "${text}"`, {
      detail,
    });
  const words = text.trim() === '' ? [] : text.split(',').map((word) => word.trim().toLowerCase());
  const unknown = words.find((word) => word !== 'default' && !outputNamed(word) && !orderNamed(word));
  if (unknown !== undefined) throw invalid(`Unrecognized key word: "${unknown}".`);
  const [output, otherOutput] = new Set(words.flatMap((word) => outputNamed(word) ?? []));
  const [order, otherOrder] = new Set(words.flatMap((word) => orderNamed(word) ?? []));
  if (otherOutput || otherOrder) throw invalid('Conflicting "datestyle" specifications.');
  const base = words.includes('default') ? DEFAULT_STYLE : current;
  return { output: output ?? base.output, order: order ?? (output === 'German' ? 'DMY' : base.order) };
}

/** What SHOW prints after `SET DateStyle`, which may name the output style, the field order or both. */
export function canonicalDateStyle(text: string, current: string): string {
  const { output, order } = readDateStyle(text, readDateStyle(current, DEFAULT_STYLE));
  return `${output}, ${order}`;
}

let last = { setting: 'ISO, MDY', style: DEFAULT_STYLE };

export function sessionDateStyle(context: ValueContext): DateStyle {
  const setting = context.setting('datestyle');
  if (setting !== last.setting) last = { setting, style: readDateStyle(setting, DEFAULT_STYLE) };
  return last.style;
}

/** How each kind of setting checks a value, and brings it into the form that SHOW prints. */
import { invalidParameter, notSupported, SqlError, SqlState } from '@minisql/errors';
import { truncateIdentifier } from '@minisql/lexer';

type Read = (text: string, name: string, current: string) => string;

/** What pg_settings tells of a kind of setting. Without a `type`, it takes a string. */
type Traits = Readonly<{ type?: 'bool' | 'enum' | 'integer' | 'real'; choices?: string[]; units?: Units }>;

export type Reader = Read & Traits;

const reader = (traits: Traits, read: Read): Reader => Object.assign(read, traits);

/** From the largest, each with its size in the last or in the setting's own unit. */
type Units = Readonly<Record<string, number>>;

const MAX_INTEGER = 2 ** 31 - 1;
const TIME_UNITS: Units = { d: 86_400_000, h: 3_600_000, min: 60_000, s: 1000, ms: 1, us: 0.001 };
const MEMORY_UNITS: Units = { TB: 2 ** 30, GB: 2 ** 20, MB: 2 ** 10, kB: 1, B: 2 ** -10 };
const QUANTITY = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i;

export function invalidValue(name: string, text: string, hint?: string): SqlError {
  return new SqlError(SqlState.invalidParameterValue, `invalid value for parameter "${name}": "${text}"`, {
    hint,
  });
}

/** Takes any unambiguous start of PostgreSQL's words for true and false. */
function booleanOf(text: string): boolean | undefined {
  const word = text.toLowerCase();
  if (/^(t|tr|tru|true|y|ye|yes|on|1)$/.test(word)) return true;
  return /^(f|fa|fal|fals|false|n|no|of|off|0)$/.test(word) ? false : undefined;
}

export const anyText: Reader = (text) => text;

export const onOrOff: Reader = reader({ type: 'bool' }, (text, name) => {
  const value = booleanOf(text);
  if (value === undefined) throw invalidParameter(`parameter "${name}" requires a Boolean value`);
  return value ? 'on' : 'off';
});

export function oneOf(...values: string[]): Reader {
  return reader({ type: 'enum', choices: values }, (text, name) => {
    const flag = values.includes('on') ? booleanOf(text) : undefined;
    const value = flag === undefined ? text.toLowerCase() : flag ? 'on' : 'off';
    if (!values.includes(value)) throw invalidValue(name, text, `Available values: ${values.join(', ')}.`);
    return value;
  });
}

/** For a setting of which MiniSQL honours one value alone. */
export function unchanged(read: Reader): Reader {
  return reader({ ...read }, (text, name, current) => {
    if (read(text, name, current) !== current) throw notSupported(`${name} = ${text}`);
    return current;
  });
}

export function amountOf(text: string, name: string, units: Units): number {
  const [, digits, unit] = QUANTITY.exec(text) ?? [];
  if (digits === undefined || (unit !== '' && !Object.hasOwn(units, unit))) throw invalidValue(name, text);
  return Number(digits) * (unit === '' ? 1 : units[unit]);
}

function checkRange(value: number, name: string, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  const message = `${value} is outside the valid range for parameter "${name}" (${min} .. ${max})`;
  throw invalidParameter(message);
}

export function realBetween(min: number, max = Number.MAX_VALUE): Reader {
  return reader({ type: 'real' }, (text, name) =>
    String(Number(checkRange(amountOf(text, name, {}), name, min, max).toPrecision(6))),
  );
}

export function integerBetween(min: number, max = MAX_INTEGER, units: Units = {}): Reader {
  return reader({ type: 'integer', units }, (text, name) => {
    const value = checkRange(Math.round(amountOf(text, name, units)), name, min, max);
    const fitting = Object.entries(units).find(([, size]) => value > 0 && value % size === 0);
    const [unit, size] = fitting ?? ['', 1];
    return `${value / size}${unit}`;
  });
}

export const duration = (min = 0): Reader => integerBetween(min, MAX_INTEGER, TIME_UNITS);
export const memory = (min: number): Reader => integerBetween(min, MAX_INTEGER, MEMORY_UNITS);

export const millisecondsOf = (shown: string): number => amountOf(shown, 'duration', TIME_UNITS);

/** The names in a list such as `"$user", public`, or null if it is not one. */
export function namesIn(text: string): string[] | null {
  if (text.trim() === '') return [];
  const entry = /\s*(?:"((?:[^"]|"")*)"|([^\s,"][^\s,]*))\s*(,|$)/y;
  const names: string[] = [];
  for (let match = entry.exec(text); match !== null; match = entry.exec(text)) {
    const [, quoted, bare, separator] = match;
    names.push(
      truncateIdentifier(
        quoted?.replaceAll('""', '"') ?? bare.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
      ),
    );
    if (separator === '') return names;
  }
  return null;
}

export const nameList: Reader = (text, name) => {
  if (namesIn(text) === null) throw invalidValue(name, text);
  return text;
};

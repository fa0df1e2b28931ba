import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type { Alias, Option, QualifiedName, TypeName } from '../ast/index.js';
import { ALL_FIELDS, INTERVAL_FIELDS, INTERVAL_PHRASES, SECOND } from '../syntax/interval-fields.js';
import { dotted, type Formats, nameList, upper, words } from './printer.js';

const PLAIN_TYPES: ReadonlyMap<string, string> = new Map([
  ['int2', 'smallint'],
  ['int4', 'integer'],
  ['int8', 'bigint'],
  ['float4', 'real'],
  ['float8', 'double precision'],
  ['bool', 'boolean'],
]);

const modifierList = (modifiers: readonly number[]): string =>
  modifiers.length === 0 ? '' : `(${modifiers.join(', ')})`;

function intervalType([mask, ...precision]: readonly number[]): string | null {
  if (precision.length > 1 || precision[0] < 0) return null;
  if (mask === ALL_FIELDS && precision.length === 1) return `interval${modifierList(precision)}`;
  const fields = INTERVAL_PHRASES.find((phrase) => INTERVAL_FIELDS[phrase] === mask);
  if (fields === undefined || (precision.length > 0 && !(mask & SECOND))) return null;
  return `interval ${fields}${modifierList(precision)}`;
}

/** SQL's own spelling of a type, where it has one that means the same. */
function standardType({ name, modifiers }: TypeName): string | null {
  const list = modifierList(modifiers);
  if (name === 'numeric') return name + list;
  if (name === 'interval') return modifiers.length === 0 ? name : intervalType(modifiers);
  if (modifiers.length > 1 || modifiers[0] < 0) return null;
  if (name === 'varchar' || name === 'time' || name === 'timestamp') return name + list;
  if (modifiers.length === 0) return PLAIN_TYPES.get(name) ?? null;
  if (name === 'bpchar') return `char${list}`;
  return name === 'bit' ? name + list : null;
}

function formatType(type: TypeName): string {
  const base =
    (type.schema === null ? standardType(type) : null) ??
    dotted([type.schema, type.name]) + modifierList(type.modifiers);
  return base + '[]'.repeat(type.arrayDimensions) + (type.ofColumn ? '%TYPE' : '');
}

/** An option's or setting's value, which reads back as the same text. */
export const scalar = (value: string): string =>
  /^-?\d+(?:\.\d+)?$/.test(value) ? value : quoteLiteral(value);

export const settingName = (name: string): string =>
  /^[^.]+(?:\.[^.]+)+$/.test(name) ? dotted(name.split('.')) : quoteIdentifier(name);

function optionValue(value: Option['value']): string {
  if (value === null) return '';
  return typeof value === 'string' ? scalar(value) : `(${value.map(scalar).join(', ')})`;
}

/** `WITH (fillfactor = 70)` */
export function storageOptions(options: readonly Option[], prefix = 'WITH'): string {
  const items = options.map(({ name, value }) =>
    words(settingName(name), value !== null && '=', optionValue(value)),
  );
  return items.length === 0 ? '' : words(prefix, `(${items.join(', ')})`);
}

export const optionName = (name: string): string =>
  /^[a-z_]{1,20}$/.test(name) && name !== 'analyse' ? upper(name) : quoteIdentifier(name);

export const COMMON_FORMATS: Formats<QualifiedName | TypeName | Alias | Option> = {
  name: ({ database, schema, name }) => dotted([database, schema, name]),
  type: formatType,
  alias: ({ name, columns }) => words('AS', quoteIdentifier(name), nameList(columns)),
  option: ({ name, value }) => words(optionName(name), value === '*' ? value : optionValue(value)),
};

export const roleName = (name: string): string =>
  name === 'current_user' ? 'CURRENT_USER' : quoteIdentifier(name);

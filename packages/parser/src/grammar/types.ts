/** Type names. SQL's own spellings become the names in pg_type. */
import { SqlState } from '@minisql/errors';
import type { Token, TokenSymbol } from '@minisql/lexer';
import type { TypedName, TypeName } from '../ast/index.js';
import { ALL_FIELDS, INTERVAL_FIELDS, INTERVAL_PHRASES, SECOND } from '../syntax/interval-fields.js';
import type { Cursor } from './cursor.js';
import { isFunctionName, parseCollation, parseInteger, parseName, parseNameParts } from './names.js';
import { parseScalar } from './options.js';

type BaseType = readonly [name: string, modifiers: readonly number[]];

/** In `char 'abc'` a length that is left out is unlimited. Elsewhere it is 1. */
type Place = 'literal' | 'declaration';

const FLOAT4_BITS = 24;
const FLOAT8_BITS = 53;

export function integerModifier(parser: Cursor, text: string): number {
  if (!/^-?\d{1,15}$/.test(text)) throw parser.unsupported('a type modifier that is not an integer');
  return Number(text);
}

function parseModifier(parser: Cursor): number {
  if (parser.token.category === 'reserved') throw parser.unexpected();
  return integerModifier(parser, parseScalar(parser));
}

const parseModifiers = (parser: Cursor): number[] =>
  parser.at('(') ? parser.parenthesizedList(parseModifier) : [];

export const parsePrecision = (parser: Cursor): number[] =>
  parser.at('(') ? [parser.parenthesized(parseInteger)] : [];

function parseFloatType(parser: Cursor): BaseType {
  const { start } = parser.token;
  const [bits = FLOAT8_BITS] = parsePrecision(parser);
  if (bits < 1 || bits > FLOAT8_BITS) {
    const bound = bits < 1 ? 'at least 1 bit' : 'less than 54 bits';
    throw parser.error(`precision for type float must be ${bound}`, start, SqlState.invalidParameterValue);
  }
  return [bits <= FLOAT4_BITS ? 'float4' : 'float8', []];
}

function parseSized(parser: Cursor, place: Place, fixed: string, varying: string): BaseType {
  if (parser.accept('varying')) return [varying, parsePrecision(parser)];
  return [fixed, parser.at('(') || place === 'literal' ? parsePrecision(parser) : [1]];
}

function parseCharacter(parser: Cursor, place: Place): BaseType {
  return parseSized(parser, place, 'bpchar', 'varchar');
}

function parseZoned(parser: Cursor, name: string): BaseType {
  const precision = parsePrecision(parser);
  const zone = parser.acceptOneOf(['with time', 'without time']);
  if (zone !== null) parser.expect('zone');
  return [zone === 'with time' ? `${name}tz` : name, precision];
}

/** `DAY TO SECOND (3)`, as modifiers */
export function parseIntervalFields(parser: Cursor): number[] {
  const fields = parser.acceptOneOf(INTERVAL_PHRASES);
  if (fields === null) return [];
  const mask = INTERVAL_FIELDS[fields];
  return mask & SECOND ? [mask, ...parsePrecision(parser)] : [mask];
}

function parseInterval(parser: Cursor, place: Place): BaseType {
  if (parser.at('(')) return ['interval', [ALL_FIELDS, ...parsePrecision(parser)]];
  return ['interval', place === 'literal' ? [] : parseIntervalFields(parser)];
}

const parseNumeric = (parser: Cursor): BaseType => ['numeric', parseModifiers(parser)];

/** Each rule starts after its keyword. */
const STANDARD_TYPES: Partial<Record<TokenSymbol, (parser: Cursor, place: Place) => BaseType>> = {
  smallint: () => ['int2', []],
  int: () => ['int4', []],
  integer: () => ['int4', []],
  bigint: () => ['int8', []],
  real: () => ['float4', []],
  boolean: () => ['bool', []],
  float: parseFloatType,
  numeric: parseNumeric,
  decimal: parseNumeric,
  dec: parseNumeric,
  bit: (parser, place) => parseSized(parser, place, 'bit', 'varbit'),
  character: parseCharacter,
  char: parseCharacter,
  nchar: parseCharacter,
  national: (parser, place) => {
    parser.expectOneOf(['character', 'char']);
    return parseCharacter(parser, place);
  },
  varchar: (parser) => ['varchar', parsePrecision(parser)],
  time: (parser) => parseZoned(parser, 'time'),
  timestamp: (parser) => parseZoned(parser, 'timestamp'),
  interval: parseInterval,
};

export const isTypeKeyword = (token: Token): boolean =>
  token.symbol !== null && token.symbol in STANDARD_TYPES;

export function typeNode(
  parser: Cursor,
  start: number,
  parts: readonly string[],
  modifiers: readonly number[],
): TypeName {
  const schema = parts.at(-2) ?? null;
  const name = parts[parts.length - 1];
  return {
    kind: 'type',
    span: parser.spanFrom(start),
    schema,
    name,
    modifiers,
    arrayDimensions: 0,
    ofColumn: false,
  };
}

/** A type without array bounds. */
export function parseBaseType(parser: Cursor, place: Place = 'declaration'): TypeName {
  const { start, symbol } = parser.token;
  if (parser.acceptPhrase('double precision')) return typeNode(parser, start, ['float8'], []);
  const standard = symbol === null ? undefined : STANDARD_TYPES[symbol];
  if (standard === undefined && !isFunctionName(parser.token)) throw parser.unexpected();
  const first = parser.advance().value;
  if (standard !== undefined) {
    const [name, modifiers] = standard(parser, place);
    return typeNode(parser, start, [name], modifiers);
  }
  const parts = parseNameParts(parser, first);
  if (parts.length > 2) throw parser.unsupported('a type name with three parts');
  return typeNode(parser, start, parts, parseModifiers(parser));
}

export function parseType(parser: Cursor): TypeName {
  const base = parseBaseType(parser);
  let arrayDimensions = 0;
  if (parser.accept('array')) {
    arrayDimensions = 1;
    if (parser.accept('[')) {
      parseInteger(parser);
      parser.expect(']');
    }
  } else {
    for (; parser.accept('['); arrayDimensions++) {
      if (!parser.at(']')) parseInteger(parser);
      parser.expect(']');
    }
  }
  return arrayDimensions === 0 ? base : { ...base, span: parser.spanFrom(base.span.start), arrayDimensions };
}

/** A type in a function's signature, where it may be `table.column%TYPE`. */
export function parseSignatureType(parser: Cursor): TypeName {
  const type = parseType(parser);
  if (type.schema === null || !parser.acceptPhrase('% type')) return type;
  return { ...type, span: parser.spanFrom(type.span.start), ofColumn: true };
}

export function parseTypedName(parser: Cursor): TypedName {
  const { start } = parser.token;
  const name = parseName(parser);
  const type = parseType(parser);
  const collation = parseCollation(parser);
  return { kind: 'typedName', span: parser.spanFrom(start), name, type, collation };
}

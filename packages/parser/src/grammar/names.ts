/** Names and constants. Which keywords may be a name depends on the place. */
import type { Token } from '@minisql/lexer';
import type { QualifiedName } from '../ast/index.js';
import type { Cursor } from './cursor.js';

const LARGEST_INTEGER = 2 ** 31 - 1;

export const isLabel = (token: Token): boolean => token.kind === 'word' || token.kind === 'quotedName';

export const isNonReserved = (token: Token): boolean => isLabel(token) && token.category !== 'reserved';

/** May name a column, a table or most other things. */
export const isName = (token: Token): boolean => isNonReserved(token) && token.category !== 'functionName';

export const isFunctionName = (token: Token): boolean =>
  isNonReserved(token) && token.category !== 'columnName';

function take(parser: Cursor, fits: boolean): string {
  if (!fits) throw parser.unexpected();
  return parser.advance().value;
}

export function parseName(parser: Cursor): string {
  return take(parser, isName(parser.token));
}

/** Any word at all, as after AS or a dot. */
export const parseLabel = (parser: Cursor): string => take(parser, isLabel(parser.token));

export const parseString = (parser: Cursor): string => parser.expectKind('string');

export const parseWordOrString = (parser: Cursor): string =>
  take(parser, isNonReserved(parser.token) || parser.atKind('string'));

export const parseNameList = (parser: Cursor): string[] => parser.parenthesizedList(parseName);

export const parseOptionalNameList = (parser: Cursor): string[] =>
  parser.at('(') ? parseNameList(parser) : [];

/** `first.b.c` */
export function parseNameParts(parser: Cursor, first: string = parseName(parser)): string[] {
  const parts = [first];
  while (parser.accept('.')) parts.push(parseLabel(parser));
  return parts;
}

export function qualifiedName(parser: Cursor, parts: readonly string[], start: number): QualifiedName {
  if (parts.length > 3)
    throw parser.error(`improper qualified name (too many dotted names): ${parts.join('.')}`, start);
  return {
    kind: 'name',
    span: parser.spanFrom(start),
    database: parts.at(-3) ?? null,
    schema: parts.at(-2) ?? null,
    name: parts[parts.length - 1],
  };
}

export function parseQualifiedName(parser: Cursor): QualifiedName {
  const { start } = parser.token;
  return qualifiedName(parser, parseNameParts(parser), start);
}

export function parseFunctionName(parser: Cursor): QualifiedName {
  const { start } = parser.token;
  const first = parser.peek().symbol === '.' ? parseName(parser) : take(parser, isFunctionName(parser.token));
  return qualifiedName(parser, parseNameParts(parser, first), start);
}

/** `ONLY name`, `ONLY (name)` or `name *`, all the same without inheritance */
export function parseRelationName(parser: Cursor): QualifiedName {
  if (parser.accept('only'))
    return parser.at('(') ? parser.parenthesized(parseQualifiedName) : parseQualifiedName(parser);
  const name = parseQualifiedName(parser);
  parser.accept('*');
  return name;
}

export const parseCollation = (parser: Cursor): QualifiedName | null =>
  parser.accept('collate') ? parseQualifiedName(parser) : null;

export function parseRole(parser: Cursor): string {
  if (parser.acceptOneOf(['current_user', 'current_role', 'session_user']) !== null) return 'current_user';
  return take(parser, isNonReserved(parser.token));
}

export function parseInteger(parser: Cursor): number {
  const { kind, value } = parser.token;
  return Number(take(parser, kind === 'number' && /^\d+$/.test(value) && Number(value) <= LARGEST_INTEGER));
}

export function parseSignedInteger(parser: Cursor): number {
  if (parser.accept('-')) return 0 - parseInteger(parser);
  parser.accept('+');
  return parseInteger(parser);
}

export const atSignedNumber = (parser: Cursor): boolean =>
  parser.atKind('number') || parser.at('-') || parser.at('+');

export function parseSignedNumber(parser: Cursor): string {
  if (parser.accept('-')) return `-${parser.expectKind('number')}`;
  parser.accept('+');
  return parser.expectKind('number');
}

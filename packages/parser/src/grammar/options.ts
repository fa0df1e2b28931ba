import type { Option } from '../ast/index.js';
import type { Cursor } from './cursor.js';
import { atSignedNumber, parseLabel, parseNameParts, parseSignedNumber, parseString } from './names.js';

/** A word, string or number, as text. */
export function parseScalar(parser: Cursor): string {
  if (atSignedNumber(parser)) return parseSignedNumber(parser);
  return parser.atKind('string') ? parseString(parser) : parseLabel(parser);
}

export function option(parser: Cursor, start: number, name: string, value: Option['value'] = null): Option {
  return { kind: 'option', span: parser.spanFrom(start), name, value };
}

function parseStorageOption(parser: Cursor): Option {
  const { start } = parser.token;
  const name = parseNameParts(parser, parseLabel(parser)).join('.');
  return option(parser, start, name, parser.accept('=') ? parseScalar(parser) : null);
}

/** `(fillfactor = 70, …)` */
export const parseStorageOptions = (parser: Cursor): Option[] => parser.parenthesizedList(parseStorageOption);

export const parseWithOptions = (parser: Cursor): Option[] =>
  parser.accept('with') ? parseStorageOptions(parser) : [];

function parseUtilityOption(parser: Cursor): Option {
  const { start } = parser.token;
  const name = parser.accept('analyse') ? 'analyze' : parseLabel(parser);
  if (parser.at(',') || parser.at(')')) return option(parser, start, name);
  if (parser.accept('*')) return option(parser, start, name, '*');
  return option(
    parser,
    start,
    name,
    parser.at('(') ? parser.parenthesizedList(parseScalar) : parseScalar(parser),
  );
}

/** `(FORMAT csv, HEADER, …)` */
export const parseUtilityOptions = (parser: Cursor): Option[] => parser.parenthesizedList(parseUtilityOption);

/** Options written as bare words, which must come in the order given. */
export function parseFlags(parser: Cursor, names: readonly string[]): Option[] {
  const options: Option[] = [];
  for (const name of names) {
    const { start } = parser.token;
    const found = parser.acceptPhrase(name) || (name === 'analyze' && parser.accept('analyse'));
    if (found) options.push(option(parser, start, name));
  }
  return options;
}

export const parseCascade = (parser: Cursor): boolean =>
  parser.acceptOneOf(['cascade', 'restrict']) === 'cascade';

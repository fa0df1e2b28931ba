import type { IdentityMode, Persistence, SequenceOption, Statement } from '../../ast/index.js';
import { atSignedNumber, parseNameParts, parseQualifiedName, parseSignedNumber } from '../names.js';
import type { Parser } from '../parser.js';
import { parseBaseType } from '../types.js';

type Setting<Node = SequenceOption> = Node extends unknown ? Omit<Node, 'kind' | 'span'> : never;

export const parseIdentityMode = (parser: Parser): IdentityMode =>
  parser.expectOneOf(['always', 'by default']);

function parseSetting(parser: Parser): Setting | null {
  if (parser.accept('no')) {
    const name = parser.expectOneOf(['minvalue', 'maxvalue', 'cycle']);
    return name === 'cycle' ? { name, value: false } : { name, value: null };
  }
  const name = parser.acceptOneOf([
    'as',
    'increment',
    'start',
    'cache',
    'minvalue',
    'maxvalue',
    'restart',
    'cycle',
    'owned by',
    'sequence name',
  ]);
  switch (name) {
    case null:
      return null;
    case 'as':
      return { name, type: parseBaseType(parser) };
    case 'cycle':
      return { name, value: true };
    case 'restart':
      return {
        name,
        value: parser.accept('with') || atSignedNumber(parser) ? parseSignedNumber(parser) : null,
      };
    case 'owned by': {
      const column = parseNameParts(parser);
      return { name, column: column.join('.') === 'none' ? [] : column };
    }
    case 'sequence name':
      return { name, sequence: parseQualifiedName(parser) };
    default:
      if (name === 'increment') parser.accept('by');
      if (name === 'start') parser.accept('with');
      return { name, value: parseSignedNumber(parser) };
  }
}

function parseRepeated(parser: Parser, parseOne: (parser: Parser) => Setting | null): SequenceOption[] {
  const options: SequenceOption[] = [];
  for (;;) {
    const { start } = parser.token;
    const setting = parseOne(parser);
    if (setting === null) return options;
    options.push({ kind: 'sequenceOption', span: parser.spanFrom(start), ...setting });
  }
}

/** One or more options. */
export function parseSequenceOptions(parser: Parser): SequenceOption[] {
  const options = parseRepeated(parser, parseSetting);
  if (options.length === 0) throw parser.unexpected();
  return options;
}

function parseIdentitySetting(parser: Parser): Setting | null {
  if (parser.at('restart')) return parseSetting(parser);
  if (!parser.accept('set')) return null;
  if (parser.accept('generated')) return { name: 'generated', mode: parseIdentityMode(parser) };
  const { start } = parser.token;
  const setting = parseSetting(parser);
  if (setting === null) throw parser.unexpected();
  if (setting.name === 'as' || setting.name === 'restart' || setting.name === 'owned by') {
    throw parser.error(`sequence option "${setting.name.replace(' ', '_')}" not supported here`, start);
  }
  return setting;
}

/** `SET GENERATED ALWAYS SET INCREMENT BY 2 RESTART` */
export const parseIdentityChanges = (parser: Parser): SequenceOption[] =>
  parseRepeated(parser, parseIdentitySetting);

export function parseCreateSequence(parser: Parser, start: number, persistence: Persistence): Statement {
  const ifNotExists = parser.acceptPhrase('if not exists');
  const name = parseQualifiedName(parser);
  const options = parseRepeated(parser, parseSetting);
  return { kind: 'createSequence', span: parser.spanFrom(start), name, persistence, ifNotExists, options };
}

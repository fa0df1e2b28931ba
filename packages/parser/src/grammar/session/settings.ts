/** Transactions and settings. Each rule starts after its statement's first word. */
import type { SetVariable, Statement, TransactionModes } from '../../ast/index.js';
import { ALL_FIELDS } from '../../syntax/interval-fields.js';
import {
  isName,
  parseName,
  parseNameParts,
  parseQualifiedName,
  parseString,
  parseWordOrString,
} from '../names.js';
import { parseScalar } from '../options.js';
import type { Parser } from '../parser.js';
import { parseIntervalFields, parsePrecision } from '../types.js';

function parseModes(parser: Parser, required: boolean): TransactionModes {
  let modes: TransactionModes = { isolation: null, readOnly: null, deferrable: null };
  for (let needed = required; ; needed = parser.accept(',')) {
    const mode = parser.acceptOneOf([
      'isolation level',
      'read only',
      'read write',
      'deferrable',
      'not deferrable',
    ]);
    if (mode === null && needed) throw parser.unexpected();
    if (mode === null) return modes;
    if (mode === 'isolation level') {
      const isolation = parser.expectOneOf([
        'read uncommitted',
        'read committed',
        'repeatable read',
        'serializable',
      ]);
      modes = { ...modes, isolation };
    } else if (mode.startsWith('read')) modes = { ...modes, readOnly: mode === 'read only' };
    else modes = { ...modes, deferrable: mode === 'deferrable' };
  }
}

export function parseBegin(parser: Parser, start: number): Statement {
  const isStart = parser.previous.symbol === 'start';
  if (isStart) parser.expect('transaction');
  else parser.acceptOneOf(['work', 'transaction']);
  return { kind: 'begin', start: isStart, ...parseModes(parser, false), span: parser.spanFrom(start) };
}

function parseSavepointName(parser: Parser): string {
  if (isName(parser.peek())) parser.accept('savepoint');
  return parseName(parser);
}

/** COMMIT, END, ROLLBACK or ABORT */
export function parseTransactionEnd(parser: Parser, start: number): Statement {
  const word = parser.previous.symbol;
  parser.refuse('prepared', 'two-phase commit');
  parser.acceptOneOf(['work', 'transaction']);
  if (word === 'rollback' && parser.accept('to')) {
    return { kind: 'rollbackTo', name: parseSavepointName(parser), span: parser.spanFrom(start) };
  }
  const chain = parser.acceptOneOf(['and chain', 'and no chain']) === 'and chain';
  return {
    kind: word === 'commit' || word === 'end' ? 'commit' : 'rollback',
    span: parser.spanFrom(start),
    chain,
  };
}

export function parseSavepoint(parser: Parser, start: number): Statement {
  return { kind: 'savepoint', name: parseName(parser), span: parser.spanFrom(start) };
}

export function parseRelease(parser: Parser, start: number): Statement {
  return { kind: 'release', name: parseSavepointName(parser), span: parser.spanFrom(start) };
}

const SETTING_PHRASES = {
  'time zone': 'timezone',
  'transaction isolation level': 'transaction_isolation',
  'session authorization': 'session_authorization',
  schema: 'search_path',
  names: 'client_encoding',
  role: 'role',
  'xml option': 'xmloption',
} as const;

/** The name of a setting, or null for ALL. */
function parseSettingName(parser: Parser): string | null {
  if (parser.accept('all')) return null;
  const phrase = parser.acceptOneOf(['time zone', 'transaction isolation level', 'session authorization']);
  return phrase === null ? parseNameParts(parser).join('.') : SETTING_PHRASES[phrase];
}

function parseSettingValue(parser: Parser): string {
  const isBoolean = parser.at('on') || parser.at('true') || parser.at('false');
  if (parser.token.category === 'reserved' && !isBoolean) throw parser.unexpected();
  return parseScalar(parser);
}

function parseZone(parser: Parser): string[] | null {
  if (parser.accept('local')) return null;
  if (!parser.accept('interval')) return [parseSettingValue(parser)];
  parsePrecision(parser);
  const text = parseString(parser);
  const [mask = ALL_FIELDS] = parseIntervalFields(parser);
  // A lone number counts hours when HOUR is the only field, which the text must then say itself.
  const hours = mask !== ALL_FIELDS && parser.previous.symbol === 'hour' && /^[\s\d.+-]+$/.test(text);
  return [`interval '${text}${hours ? ' hours' : ''}'`];
}

/** Whether the current word is a setting's name, even if it is one with a special form. */
function atAssignment(parser: Parser): boolean {
  const { symbol } = parser.peek();
  return symbol === '=' || symbol === 'to' || symbol === '.' || symbol === 'from';
}

function parseSetting(parser: Parser): readonly [name: string, values: string[] | null] {
  const phrase = atAssignment(parser)
    ? null
    : parser.acceptOneOf(['time zone', 'session authorization', 'schema', 'names', 'role', 'xml option']);
  if (phrase !== null) {
    const name = SETTING_PHRASES[phrase];
    if (parser.accept('default') || (phrase === 'names' && parser.atStatementEnd())) return [name, null];
    return [name, phrase === 'time zone' ? parseZone(parser) : [parseWordOrString(parser)]];
  }
  const name = parseNameParts(parser).join('.');
  if (parser.acceptPhrase('from current')) return [name, []];
  if (!parser.accept('=')) parser.expect('to');
  return [name, parser.accept('default') ? null : parser.list(parseSettingValue)];
}

export function parseSetVariable(parser: Parser, start: number, local = false): SetVariable {
  const [name, values] = parseSetting(parser);
  return { kind: 'set', span: parser.spanFrom(start), name, local, values };
}

export function parseSet(parser: Parser, start: number): Statement {
  if (!atAssignment(parser) && parser.accept('constraints')) {
    const names = parser.accept('all') ? [] : parser.list(parseQualifiedName);
    const deferred = parser.expectOneOf(['deferred', 'immediate']) === 'deferred';
    return { kind: 'setConstraints', span: parser.spanFrom(start), names, deferred };
  }
  const scoped =
    !atAssignment(parser) &&
    !parser.atPhrase('session authorization') &&
    !parser.atPhrase('session characteristics');
  const local = scoped && parser.acceptOneOf(['local', 'session']) === 'local';
  parser.refuse('transaction snapshot', 'SET TRANSACTION SNAPSHOT');
  const subject = atAssignment(parser)
    ? null
    : parser.acceptOneOf(['transaction', 'session characteristics as transaction']);
  if (subject === null) return parseSetVariable(parser, start, local);
  const modes = parseModes(parser, true);
  return {
    kind: 'setTransaction',
    span: parser.spanFrom(start),
    session: subject !== 'transaction',
    ...modes,
  };
}

export function parseReset(parser: Parser, start: number): SetVariable {
  return { kind: 'reset', name: parseSettingName(parser), span: parser.spanFrom(start) };
}

export function parseShow(parser: Parser, start: number): Statement {
  return { kind: 'show', name: parseSettingName(parser), span: parser.spanFrom(start) };
}

export function parseDiscard(parser: Parser, start: number): Statement {
  const target = parser.accept('temporary')
    ? 'temp'
    : parser.expectOneOf(['all', 'plans', 'sequences', 'temp']);
  return { kind: 'discard', span: parser.spanFrom(start), target };
}

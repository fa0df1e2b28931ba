/** Schemas, extensions, roles and databases. */
import { SqlState } from '@minisql/errors';
import type { Option, Statement } from '../../ast/index.js';
import {
  isLabel,
  parseLabel,
  parseName,
  parseRole,
  parseSignedInteger,
  parseString,
  parseWordOrString,
} from '../names.js';
import { option, parseScalar } from '../options.js';
import type { Parser } from '../parser.js';

const SCHEMA_ELEMENTS: readonly Statement['kind'][] = [
  'createTable',
  'createIndex',
  'createSequence',
  'createTrigger',
  'createView',
];
const ROLE_FLAG = /^(?:no)?(?:superuser|createdb|createrole|inherit|login|replication|bypassrls)$/;

export function parseCreateSchema(parser: Parser, start: number): Statement {
  const ifNotExists = parser.acceptPhrase('if not exists');
  const written = parser.at('authorization') ? null : parseName(parser);
  const owner = parser.accept('authorization') ? parseRole(parser) : null;
  const elements: Statement[] = [];
  while (parser.at('create')) {
    const first = parser.peek();
    const element = parser.rules.statement(parser);
    if (!SCHEMA_ELEMENTS.includes(element.kind)) throw parser.unexpected(undefined, first);
    elements.push(element);
  }
  parser.refuse('grant');
  if (ifNotExists && elements.length > 0) {
    throw parser.error(
      'CREATE SCHEMA IF NOT EXISTS cannot include schema elements',
      start,
      SqlState.featureNotSupported,
    );
  }
  return {
    kind: 'createSchema',
    span: parser.spanFrom(start),
    name: written ?? owner ?? '',
    ifNotExists,
    owner,
    elements,
  };
}

export function parseCreateExtension(parser: Parser, start: number): Statement {
  const ifNotExists = parser.acceptPhrase('if not exists');
  const name = parseName(parser);
  parser.accept('with');
  let schema: string | null = null;
  let version: string | null = null;
  let cascade = false;
  for (;;) {
    if (schema === null && parser.accept('schema')) schema = parseName(parser);
    else if (version === null && parser.accept('version')) version = parseWordOrString(parser);
    else if (!cascade && parser.accept('cascade')) cascade = true;
    else
      return {
        kind: 'createExtension',
        span: parser.spanFrom(start),
        name,
        ifNotExists,
        schema,
        version,
        cascade,
      };
  }
}

function parseRoleOption(parser: Parser): Option {
  const { start } = parser.token;
  if (parser.acceptOneOf(['password', 'encrypted password']) !== null) {
    return option(parser, start, 'password', parser.accept('null') ? null : parseString(parser));
  }
  if (parser.acceptPhrase('connection limit'))
    return option(parser, start, 'connection limit', String(parseSignedInteger(parser)));
  if (parser.acceptPhrase('valid until')) return option(parser, start, 'valid until', parseString(parser));
  for (const phrase of ['in role', 'in group', 'role', 'admin', 'user'])
    parser.refuse(phrase, 'role membership');
  for (const phrase of ['set', 'reset', 'in database']) parser.refuse(phrase, 'a setting for a role');
  const word = parseName(parser);
  if (!ROLE_FLAG.test(word)) throw parser.error(`unrecognized role option "${word}"`, start);
  return option(parser, start, word);
}

function parseOptions(parser: Parser, parseOption: (parser: Parser) => Option): Option[] {
  parser.accept('with');
  const options = new Map<string, Option>();
  while (isLabel(parser.token)) {
    const next = parseOption(parser);
    const key = next.name.replace(/^no/, '');
    if (options.has(key)) throw parser.error('conflicting or redundant options', next.span.start);
    options.set(key, next);
  }
  return [...options.values()];
}

export const parseRoleOptions = (parser: Parser): Option[] => parseOptions(parser, parseRoleOption);

export function parseCreateRole(parser: Parser, start: number, login: boolean): Statement {
  return {
    kind: 'createRole',
    name: parseRole(parser),
    login,
    options: parseRoleOptions(parser),
    span: parser.spanFrom(start),
  };
}

function parseDatabaseOption(parser: Parser): Option {
  const { start } = parser.token;
  const name = parser.acceptPhrase('connection limit') ? 'connection_limit' : parseLabel(parser);
  parser.accept('=');
  return option(parser, start, name, parser.accept('default') ? null : parseScalar(parser));
}

export function parseCreateDatabase(parser: Parser, start: number): Statement {
  const name = parseName(parser);
  const options = parseOptions(parser, parseDatabaseOption);
  return { kind: 'createDatabase', span: parser.spanFrom(start), name, options };
}

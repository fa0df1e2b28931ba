/** CREATE, ALTER, DROP and COMMENT ON: each finds the kind of object, and does what is alike for all kinds. */
import type { ObjectRef, ObjectType, QualifiedName, Statement } from '../../ast/index.js';
import {
  isName,
  parseFunctionName,
  parseName,
  parseNameParts,
  parseQualifiedName,
  parseRelationName,
  parseRole,
  parseString,
  qualifiedName,
} from '../names.js';
import { parseCascade } from '../options.js';
import type { Parser } from '../parser.js';
import { parsePersistence } from '../query/select.js';
import { isTypeKeyword, parseBaseType } from '../types.js';
import { parseAlterTableAction } from './alter-table.js';
import {
  parseCreateDatabase,
  parseCreateExtension,
  parseCreateRole,
  parseCreateSchema,
  parseRoleOptions,
} from './cluster.js';
import {
  parseCreateIndex,
  parseCreateMaterializedView,
  parseCreateTable,
  parseCreateView,
} from './relation.js';
import { parseCreateFunction, parseCreateTrigger, parseParameter, parseTraits } from './routine.js';
import { parseCreateSequence, parseSequenceOptions } from './sequence.js';
import { parseAlterType, parseCreateDomain, parseCreateType, parseDomainAction } from './type.js';

const OBJECT_TYPES = [
  'table',
  'view',
  'materialized view',
  'index',
  'sequence',
  'function',
  'procedure',
  'routine',
  'schema',
  'type',
  'domain',
  'extension',
  'role',
  'database',
  'trigger',
] as const;

const UNSUPPORTED_OBJECTS = [
  'access method',
  'aggregate',
  'cast',
  'collation',
  'conversion',
  'default conversion',
  'default privileges',
  'event trigger',
  'foreign data wrapper',
  'foreign table',
  'language',
  'large object',
  'operator class',
  'operator family',
  'operator',
  'owned',
  'policy',
  'procedural language',
  'publication',
  'rule',
  'server',
  'statistics',
  'subscription',
  'system',
  'tablespace',
  'text search',
  'transform',
  'trusted',
  'user mapping for',
  'user mapping if',
] as const;

function refuseUnsupportedObject(parser: Parser, verb: string): void {
  const type = parser.acceptOneOf(UNSUPPORTED_OBJECTS);
  if (type === null) return;
  if (parser.atStatementEnd()) throw parser.unexpected();
  throw parser.unsupported(`${verb} ${type.replace(/ (?:for|if)$/, '').toUpperCase()}`);
}

export function parseCreate(parser: Parser, start: number): Statement {
  const orReplace = parser.acceptPhrase('or replace');
  const persistence = parsePersistence(parser);
  const recursive = parser.accept('recursive');
  if (parser.accept('view')) return parseCreateView(parser, start, { orReplace, persistence }, recursive);
  if (recursive) throw parser.unexpected();
  if (!orReplace) {
    if (parser.accept('table')) return parseCreateTable(parser, start, persistence);
    if (parser.accept('sequence')) return parseCreateSequence(parser, start, persistence);
    if (persistence !== 'temporary' && parser.acceptPhrase('materialized view')) {
      return parseCreateMaterializedView(parser, start, persistence);
    }
  }
  if (persistence !== 'permanent') throw parser.unexpected();
  if (parser.accept('function')) return parseCreateFunction(parser, start, orReplace, false);
  if (parser.accept('procedure')) return parseCreateFunction(parser, start, orReplace, true);
  if (parser.accept('trigger')) return parseCreateTrigger(parser, start, orReplace, false);
  if (parser.acceptPhrase('constraint trigger')) return parseCreateTrigger(parser, start, orReplace, true);
  if (!orReplace && parser.accept('index')) return parseCreateIndex(parser, start, false);
  if (!orReplace && parser.acceptPhrase('unique index')) return parseCreateIndex(parser, start, true);
  refuseUnsupportedObject(parser, 'CREATE');
  if (orReplace) throw parser.unexpected();
  if (parser.accept('schema')) return parseCreateSchema(parser, start);
  if (parser.accept('type')) return parseCreateType(parser, start);
  if (parser.accept('domain')) return parseCreateDomain(parser, start);
  if (parser.accept('extension')) return parseCreateExtension(parser, start);
  if (parser.accept('database')) return parseCreateDatabase(parser, start);
  return parseCreateRole(parser, start, parser.expectOneOf(['user', 'role', 'group']) === 'user');
}

function parseObjectType(parser: Parser, verb: string): (typeof OBJECT_TYPES)[number] {
  if (!parser.at('table')) refuseUnsupportedObject(parser, verb);
  return parser.acceptOneOf(['user', 'group']) === null ? parser.expectOneOf(OBJECT_TYPES) : 'role';
}

function objectRef(
  parser: Parser,
  start: number,
  name: QualifiedName,
  member: string | null = null,
): ObjectRef {
  return { kind: 'object', span: parser.spanFrom(start), name, member, parameters: null };
}

function parseObject(parser: Parser, type: ObjectType): ObjectRef {
  const { start } = parser.token;
  const unqualified = (name: string): ObjectRef =>
    objectRef(parser, start, qualifiedName(parser, [name], start));
  switch (type) {
    case 'function':
    case 'procedure':
    case 'routine': {
      const name = parseFunctionName(parser);
      const parameters = parser.at('(') ? parser.parenthesizedList(parseParameter, 'may be empty') : null;
      return { ...objectRef(parser, start, name), parameters };
    }
    case 'trigger': {
      const member = parseName(parser);
      parser.expect('on');
      return objectRef(parser, start, parseQualifiedName(parser), member);
    }
    case 'column': {
      const parts = parseNameParts(parser);
      if (parts.length === 1) throw parser.error('column name must be qualified', start);
      return objectRef(parser, start, qualifiedName(parser, parts.slice(0, -1), start), parts.at(-1));
    }
    case 'role':
      return unqualified(parseRole(parser));
    case 'schema':
    case 'extension':
    case 'database':
      return unqualified(parseName(parser));
    default:
      if (type === 'type' && isTypeKeyword(parser.token)) return unqualified(parseBaseType(parser).name);
      return objectRef(parser, start, parseQualifiedName(parser));
  }
}

function parseForce(parser: Parser): boolean {
  if (!parser.accept('with') && !parser.at('(')) return false;
  parser.expect('(', 'force', ')');
  return true;
}

export function parseDrop(parser: Parser, start: number): Statement {
  const objectType = parseObjectType(parser, 'DROP');
  const concurrently = objectType === 'index' && parser.accept('concurrently');
  const ifExists = parser.acceptPhrase('if exists');
  const single = objectType === 'trigger' || objectType === 'database';
  const objects = single
    ? [parseObject(parser, objectType)]
    : parser.list(() => parseObject(parser, objectType));
  const force = objectType === 'database' && parseForce(parser);
  const cascade = objectType !== 'database' && objectType !== 'role' && parseCascade(parser);
  return {
    kind: 'drop',
    span: parser.spanFrom(start),
    objectType,
    objects,
    ifExists,
    cascade,
    concurrently,
    force,
  };
}

function parseCommented(parser: Parser): readonly [ObjectType, ObjectRef] {
  if (!parser.accept('constraint')) {
    const type = parser.accept('column') ? 'column' : parseObjectType(parser, 'COMMENT ON');
    return [type, parseObject(parser, type)];
  }
  const { start } = parser.token;
  const member = parseName(parser);
  parser.expect('on');
  const type = isName(parser.peek()) && parser.accept('domain') ? 'domain constraint' : 'constraint';
  return [type, objectRef(parser, start, parseQualifiedName(parser), member)];
}

export function parseComment(parser: Parser, start: number): Statement {
  parser.expect('on');
  const [objectType, object] = parseCommented(parser);
  parser.expect('is');
  const text = parser.accept('null') ? null : parseString(parser);
  return { kind: 'commentOn', span: parser.spanFrom(start), objectType, object, text };
}

/** What RENAME renames, if it is a part of the object. */
function parseRenamedPart(parser: Parser, type: ObjectType): ObjectType | null {
  if (parser.at('to')) return null;
  if (type === 'table' && parser.accept('constraint')) return 'constraint';
  if (type === 'domain' && parser.accept('constraint')) return 'domain constraint';
  if (type === 'type' && parser.accept('attribute')) return 'attribute';
  if (type !== 'table' && !type.endsWith('view')) throw parser.unexpected();
  parser.accept('column');
  return 'column';
}

type Altered = Readonly<{ objectType: ObjectType; object: ObjectRef; ifExists: boolean }>;

function parseRename(parser: Parser, start: number, altered: Altered): Statement {
  const part = parseRenamedPart(parser, altered.objectType);
  const object = part === null ? altered.object : { ...altered.object, member: parseName(parser) };
  parser.expect('to');
  const newName = parseName(parser);
  if (part === 'attribute') parseCascade(parser);
  return {
    kind: 'rename',
    span: parser.spanFrom(start),
    ...altered,
    objectType: part ?? altered.objectType,
    object,
    newName,
  };
}

function parseOwnAlteration(
  parser: Parser,
  start: number,
  { objectType, object, ifExists }: Altered,
): Statement {
  const { name } = object;
  if (objectType === 'sequence' && !parser.at('set') && !parser.at('owner')) {
    return {
      kind: 'alterSequence',
      name,
      ifExists,
      options: parseSequenceOptions(parser),
      span: parser.spanFrom(start),
    };
  }
  switch (objectType) {
    case 'table':
    case 'view':
    case 'materialized view':
    case 'index':
    case 'sequence': {
      const actions = parser.list(parseAlterTableAction);
      return { kind: 'alterTable', span: parser.spanFrom(start), objectType, name, ifExists, actions };
    }
    case 'type':
      return parseAlterType(parser, start, name);
    case 'domain':
      return { kind: 'alterDomain', name, action: parseDomainAction(parser), span: parser.spanFrom(start) };
    case 'role':
      return {
        kind: 'alterRole',
        name: name.name,
        options: parseRoleOptions(parser),
        span: parser.spanFrom(start),
      };
    case 'function':
    case 'procedure':
    case 'routine': {
      if (parser.atStatementEnd()) throw parser.unexpected();
      const traits = parseTraits(parser, false);
      parser.accept('restrict');
      return { kind: 'alterFunction', span: parser.spanFrom(start), objectType, object, ...traits };
    }
    default:
      if (objectType === 'schema' || parser.atStatementEnd()) throw parser.unexpected();
      throw parser.unsupported(`ALTER ${objectType.toUpperCase()} … ${parser.token.value.toUpperCase()}`);
  }
}

export function parseAlter(parser: Parser, start: number): Statement {
  const objectType = parseObjectType(parser, 'ALTER');
  parser.refuse('all', `ALTER ${objectType.toUpperCase()} ALL`);
  const isRelation = ['table', 'view', 'materialized view', 'index', 'sequence'].includes(objectType);
  const ifExists = isRelation && parser.acceptPhrase('if exists');
  const object =
    objectType === 'table'
      ? objectRef(parser, parser.token.start, parseRelationName(parser))
      : parseObject(parser, objectType);
  const altered = { objectType, object, ifExists };
  if (!(objectType === 'type' && parser.atPhrase('rename value')) && parser.accept('rename'))
    return parseRename(parser, start, altered);
  if (parser.acceptPhrase('set schema')) {
    return { kind: 'setSchema', ...altered, schema: parseName(parser), span: parser.spanFrom(start) };
  }
  if (parser.atPhrase('owner to') && parser.peek(3).symbol !== ',') {
    parser.expect('owner', 'to');
    return { kind: 'setOwner', ...altered, owner: parseRole(parser), span: parser.spanFrom(start) };
  }
  return parseOwnAlteration(parser, start, altered);
}

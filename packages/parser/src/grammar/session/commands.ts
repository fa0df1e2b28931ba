/** The small commands. Each rule starts after its statement's first word. */
import type { MaintenanceTarget, Statement } from '../../ast/index.js';
import { parseCall } from '../expression/call.js';
import {
  parseFunctionName,
  parseName,
  parseOptionalNameList,
  parseQualifiedName,
  parseRelationName,
  parseString,
  parseWordOrString,
} from '../names.js';
import { parseFlags, parseUtilityOptions } from '../options.js';
import { atQuery, type Parser } from '../parser.js';
import { parseBareCall } from '../query/from.js';

const EXPLAINABLE: ReadonlySet<Statement['kind']> = new Set([
  'select',
  'setOperation',
  'values',
  'insert',
  'update',
  'delete',
  'merge',
  'declareCursor',
  'createTableAs',
  'refreshMaterializedView',
  'execute',
]);

export function parseExplain(parser: Parser, start: number): Statement {
  const listed = parser.at('(') && !atQuery(parser, 1) && parser.peek().symbol !== '(';
  const options = listed ? parseUtilityOptions(parser) : parseFlags(parser, ['analyze', 'verbose']);
  const first = parser.token;
  const statement = parser.rules.statement(parser);
  if (!EXPLAINABLE.has(statement.kind))
    throw parser.unexpected('EXPLAIN takes a query or a statement that writes rows.', first);
  return { kind: 'explain', span: parser.spanFrom(start), options, statement };
}

export function parseLock(parser: Parser, start: number): Statement {
  parser.accept('table');
  const tables = parser.list(parseRelationName);
  const hasMode = parser.accept('in');
  const mode = hasMode
    ? parser.expectOneOf([
        'access share',
        'row share',
        'row exclusive',
        'share update exclusive',
        'share row exclusive',
        'share',
        'exclusive',
        'access exclusive',
      ])
    : 'access exclusive';
  if (hasMode) parser.expect('mode');
  const nowait = parser.accept('nowait');
  return { kind: 'lock', span: parser.spanFrom(start), tables, mode, nowait };
}

export function parseListen(parser: Parser, start: number): Statement {
  return { kind: 'listen', channel: parseName(parser), span: parser.spanFrom(start) };
}

export function parseUnlisten(parser: Parser, start: number): Statement {
  return {
    kind: 'unlisten',
    channel: parser.accept('*') ? null : parseName(parser),
    span: parser.spanFrom(start),
  };
}

export function parseNotify(parser: Parser, start: number): Statement {
  const channel = parseName(parser);
  const payload = parser.accept(',') ? parseString(parser) : null;
  return { kind: 'notify', span: parser.spanFrom(start), channel, payload };
}

export function parseDo(parser: Parser, start: number): Statement {
  let language = parser.accept('language') ? parseWordOrString(parser) : null;
  const body = parseString(parser);
  if (language === null && parser.accept('language')) language = parseWordOrString(parser);
  return { kind: 'do', span: parser.spanFrom(start), language, body };
}

export function parseCallProcedure(parser: Parser, start: number): Statement {
  const { schema, name, span } = parseFunctionName(parser);
  const call = parseCall(parser, span.start, schema === null ? [name] : [schema, name]);
  parseBareCall(parser, call);
  return { kind: 'callProcedure', span: parser.spanFrom(start), call };
}

function parseMaintenanceTarget(parser: Parser): MaintenanceTarget {
  const name = parseQualifiedName(parser);
  const columns = parseOptionalNameList(parser);
  return { kind: 'maintenanceTarget', span: parser.spanFrom(name.span.start), name, columns };
}

export function parseVacuumOrAnalyze(parser: Parser, start: number): Statement {
  const kind = parser.previous.symbol === 'vacuum' ? 'vacuum' : 'analyze';
  const flags = kind === 'vacuum' ? ['full', 'freeze', 'verbose', 'analyze'] : ['verbose'];
  const options = parser.at('(') ? parseUtilityOptions(parser) : parseFlags(parser, flags);
  const targets = parser.atStatementEnd() ? [] : parser.list(parseMaintenanceTarget);
  return { kind, span: parser.spanFrom(start), options, targets };
}

export function parseReindex(parser: Parser, start: number): Statement {
  const listed = parser.at('(') ? parseUtilityOptions(parser) : [];
  const objectType = parser.expectOneOf(['index', 'table', 'schema', 'database', 'system']);
  const options = [...listed, ...parseFlags(parser, ['concurrently'])];
  const name = parseQualifiedName(parser);
  return { kind: 'reindex', span: parser.spanFrom(start), objectType, name, options };
}

export function parseCheckpoint(parser: Parser, start: number): Statement {
  return { kind: 'checkpoint', span: parser.spanFrom(start) };
}

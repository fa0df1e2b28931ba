/** Creating tables, views and indexes. Each rule starts after the word that names the kind of object. */
import type {
  CreateTable,
  CreateTableAs,
  CreateView,
  LikeClause,
  LikeOption,
  Persistence,
  QualifiedName,
  Query,
  Statement,
  Target,
} from '../../ast/index.js';
import {
  parseName,
  parseNameList,
  parseOptionalNameList,
  parseQualifiedName,
  parseRelationName,
} from '../names.js';
import { parseCascade, parseWithOptions } from '../options.js';
import { type Parser, parseWhere } from '../parser.js';
import { parseIndexElement } from '../query/index-element.js';
import { plainSelect } from '../query/select.js';
import { parseExecute } from '../session/cursors.js';
import {
  atTableConstraint,
  parseColumnDefinition,
  parseNullsNotDistinct,
  parseTableConstraint,
} from './constraint.js';

const LIKE_OPTIONS: readonly LikeOption[] = [
  'comments',
  'compression',
  'constraints',
  'defaults',
  'generated',
  'identity',
  'indexes',
  'statistics',
  'storage',
];

function parseLikeClause(parser: Parser): LikeClause {
  const { start } = parser.advance();
  const table = parseQualifiedName(parser);
  const chosen = new Map<LikeOption, boolean>();
  while (parser.at('including') || parser.at('excluding')) {
    const included = parser.advance().symbol === 'including';
    for (const name of parser.accept('all') ? LIKE_OPTIONS : [parser.expectOneOf(LIKE_OPTIONS)])
      chosen.set(name, included);
  }
  const including = LIKE_OPTIONS.filter((name) => chosen.get(name));
  return { kind: 'likeTable', span: parser.spanFrom(start), table, including };
}

function parseTableElement(parser: Parser): CreateTable['elements'][number] {
  if (parser.at('like')) return parseLikeClause(parser);
  return atTableConstraint(parser) ? parseTableConstraint(parser) : parseColumnDefinition(parser);
}

function skipTablespace(parser: Parser): void {
  if (parser.accept('tablespace')) parseName(parser);
}

function parseStorage(parser: Parser): Pick<CreateTable, 'options' | 'onCommit'> {
  parser.refuse('inherits', 'table inheritance');
  parser.refuse('partition by', 'table partitioning');
  if (parser.accept('using') && parseName(parser) !== 'heap')
    throw parser.unsupported('a table access method');
  const options = parser.acceptPhrase('without oids') ? [] : parseWithOptions(parser);
  const onCommit = parser.acceptPhrase('on commit')
    ? parser.expectOneOf(['preserve rows', 'delete rows', 'drop'])
    : null;
  skipTablespace(parser);
  return { options, onCommit };
}

const parseWithData = (parser: Parser): boolean =>
  parser.acceptOneOf(['with data', 'with no data']) !== 'with no data';

type Head = Pick<CreateTableAs, 'name' | 'persistence' | 'ifNotExists'>;

function parseHead(parser: Parser, persistence: Persistence): Head {
  const ifNotExists = parser.acceptPhrase('if not exists');
  return { name: parseQualifiedName(parser), persistence, ifNotExists };
}

function parseTableAs(parser: Parser, start: number, head: Head, materializedView: boolean): Statement {
  const columns = parseOptionalNameList(parser);
  const storage = parseStorage(parser);
  parser.expect('as');
  const executes = !materializedView && parser.accept('execute');
  const query = executes ? parseExecute(parser, parser.previous.start) : parser.rules.query(parser);
  const withData = parseWithData(parser);
  return {
    kind: 'createTableAs',
    span: parser.spanFrom(start),
    ...head,
    materializedView,
    columns,
    ...storage,
    query,
    withData,
  };
}

export function parseCreateTable(parser: Parser, start: number, persistence: Persistence): Statement {
  const head = parseHead(parser, persistence);
  parser.refuse('partition of', 'table partitioning');
  parser.refuse('of', 'a typed table');
  const afterFirst = parser.peek(2).symbol;
  const namesOnly = parser.peek().symbol !== ')' && (afterFirst === ',' || afterFirst === ')');
  if (!parser.at('(') || namesOnly) return parseTableAs(parser, start, head, false);
  const elements = parser.parenthesizedList(parseTableElement, 'may be empty');
  return { kind: 'createTable', ...head, elements, ...parseStorage(parser), span: parser.spanFrom(start) };
}

export function parseCreateMaterializedView(
  parser: Parser,
  start: number,
  persistence: Persistence,
): Statement {
  return parseTableAs(parser, start, parseHead(parser, persistence), true);
}

/** `WITH RECURSIVE name (columns) AS (query) SELECT columns FROM name` */
function recursiveViewQuery(view: QualifiedName, columns: readonly string[], query: Query): Query {
  const { span } = query;
  const name = { ...view, database: null, schema: null };
  const targets = columns.map(
    (column): Target => ({
      kind: 'target',
      span,
      expression: { kind: 'column', span, qualifiers: [], name: column },
      alias: null,
    }),
  );
  const table = {
    kind: 'commonTable',
    span,
    name: view.name,
    columns,
    materialized: null,
    query,
    search: null,
    cycle: null,
  } as const;
  return {
    ...plainSelect(span, targets, [{ kind: 'table', span, name, only: false, alias: null }]),
    with: { kind: 'with', span, recursive: true, tables: [table] },
  };
}

export function parseCreateView(
  parser: Parser,
  start: number,
  head: Pick<CreateView, 'orReplace' | 'persistence'>,
  recursive: boolean,
): Statement {
  const name = parseQualifiedName(parser);
  const columns = recursive ? parseNameList(parser) : parseOptionalNameList(parser);
  const options = parseWithOptions(parser);
  parser.expect('as');
  const written = parser.rules.query(parser);
  const query = recursive ? recursiveViewQuery(name, columns, written) : written;
  const checkOption = parser.accept('with')
    ? (parser.acceptOneOf(['local', 'cascaded']) ?? 'cascaded')
    : null;
  if (checkOption !== null) parser.expect('check', 'option');
  return {
    kind: 'createView',
    span: parser.spanFrom(start),
    name,
    ...head,
    columns,
    options,
    query,
    checkOption,
  };
}

export function parseCreateIndex(parser: Parser, start: number, unique: boolean): Statement {
  const concurrently = parser.accept('concurrently');
  const ifNotExists = parser.acceptPhrase('if not exists');
  const name = parser.at('on') && !ifNotExists ? null : parseName(parser);
  parser.expect('on');
  const table = parseRelationName(parser);
  const method = parser.accept('using') ? parseName(parser) : null;
  const elements = parser.parenthesizedList(parseIndexElement);
  const include = parser.accept('include') ? parser.parenthesizedList(parseIndexElement) : [];
  const nullsNotDistinct = parseNullsNotDistinct(parser);
  const options = parseWithOptions(parser);
  skipTablespace(parser);
  const where = parseWhere(parser);
  const span = parser.spanFrom(start);
  return {
    kind: 'createIndex',
    span,
    name,
    table,
    unique,
    concurrently,
    ifNotExists,
    method,
    elements,
    include,
    nullsNotDistinct,
    options,
    where,
  };
}

export function parseRefresh(parser: Parser, start: number): Statement {
  parser.expect('materialized', 'view');
  const concurrently = parser.accept('concurrently');
  const name = parseQualifiedName(parser);
  const withData = parseWithData(parser);
  return { kind: 'refreshMaterializedView', span: parser.spanFrom(start), name, concurrently, withData };
}

export function parseTruncate(parser: Parser, start: number): Statement {
  parser.accept('table');
  const tables = parser.list(parseRelationName);
  const restartIdentity =
    parser.acceptOneOf(['restart identity', 'continue identity']) === 'restart identity';
  const cascade = parseCascade(parser);
  return { kind: 'truncate', span: parser.spanFrom(start), tables, restartIdentity, cascade };
}

/** Chooses a statement's rule by its first word. */
import { closestName } from '@minisql/errors';
import type { Token, TokenSymbol } from '@minisql/lexer';
import type { Query, Statement } from '../ast/index.js';
import { parseAlter, parseComment, parseCreate, parseDrop } from './definition/object.js';
import { parseRefresh, parseTruncate } from './definition/relation.js';
import { parseOperators } from './expression/operators.js';
import { Levels, type Parser, type RecursiveRules } from './parser.js';
import { parseQuery } from './query/query.js';
import { parseQueryOrWrite } from './query/write.js';
import {
  parseCallProcedure,
  parseCheckpoint,
  parseDo,
  parseExplain,
  parseListen,
  parseLock,
  parseNotify,
  parseReindex,
  parseUnlisten,
  parseVacuumOrAnalyze,
} from './session/commands.js';
import { parseCopy } from './session/copy.js';
import {
  parseClose,
  parseDeallocate,
  parseDeclare,
  parseExecute,
  parseFetch,
  parsePrepare,
} from './session/cursors.js';
import {
  parseBegin,
  parseDiscard,
  parseRelease,
  parseReset,
  parseSavepoint,
  parseSet,
  parseShow,
  parseTransactionEnd,
} from './session/settings.js';

/** Starts after the statement's first word, which stands at `start`. */
type Rule = (parser: Parser, start: number) => Statement;

function refuse(feature: string): Rule {
  return (parser) => {
    throw parser.unsupported(feature);
  };
}

const COMMANDS: Partial<Record<TokenSymbol, Rule>> = {
  create: parseCreate,
  alter: parseAlter,
  drop: parseDrop,
  comment: parseComment,
  truncate: parseTruncate,
  refresh: parseRefresh,
  begin: parseBegin,
  start: parseBegin,
  commit: parseTransactionEnd,
  end: parseTransactionEnd,
  rollback: parseTransactionEnd,
  abort: parseTransactionEnd,
  savepoint: parseSavepoint,
  release: parseRelease,
  set: parseSet,
  reset: parseReset,
  show: parseShow,
  discard: parseDiscard,
  declare: parseDeclare,
  fetch: parseFetch,
  move: parseFetch,
  close: parseClose,
  prepare: parsePrepare,
  execute: parseExecute,
  deallocate: parseDeallocate,
  copy: parseCopy,
  explain: parseExplain,
  lock: parseLock,
  listen: parseListen,
  unlisten: parseUnlisten,
  notify: parseNotify,
  do: parseDo,
  call: parseCallProcedure,
  vacuum: parseVacuumOrAnalyze,
  analyze: parseVacuumOrAnalyze,
  analyse: parseVacuumOrAnalyze,
  reindex: parseReindex,
  checkpoint: parseCheckpoint,
  grant: refuse('GRANT'),
  revoke: refuse('REVOKE'),
  reassign: refuse('REASSIGN OWNED'),
  security: refuse('SECURITY LABEL'),
  import: refuse('IMPORT FOREIGN SCHEMA'),
  cluster: refuse('CLUSTER'),
  load: refuse('LOAD'),
};

const QUERY_WORDS: readonly string[] = [
  'select',
  'insert',
  'update',
  'delete',
  'merge',
  'with',
  'values',
  'table',
];

export function isStatementWord({ symbol }: Token): boolean {
  return symbol !== null && (QUERY_WORDS.includes(symbol) || symbol in COMMANDS);
}

function firstOperand(query: Query): Query {
  return query.kind === 'setOperation' ? firstOperand(query.left) : query;
}

/** A query whose first SELECT has an INTO is CREATE TABLE AS. */
function claimInto(parser: Parser, query: Statement): Statement {
  if (parser.into === null || (query.kind !== 'select' && query.kind !== 'setOperation')) return query;
  const { targets, name, persistence } = parser.into;
  const first = firstOperand(query);
  if (first.kind !== 'select' || first.targets !== targets) return query;
  parser.into = null;
  const defaults = {
    materializedView: false,
    ifNotExists: false,
    columns: [],
    options: [],
    onCommit: null,
    withData: true,
  };
  return { kind: 'createTableAs', span: query.span, name, persistence, query, ...defaults };
}

export function parseStatement(parser: Parser): Statement {
  const { symbol, start, kind, value } = parser.token;
  if (symbol === '(' || (symbol !== null && QUERY_WORDS.includes(symbol)))
    return claimInto(parser, parseQueryOrWrite(parser));
  const rule = symbol === null ? undefined : COMMANDS[symbol];
  if (rule === undefined) {
    const meant = kind === 'word' ? closestName(value, [...QUERY_WORDS, ...Object.keys(COMMANDS)]) : null;
    throw parser.unexpected(meant === null ? undefined : `Did you mean ${meant.toUpperCase()}?`);
  }
  const outer = parser.enter(Levels.query);
  parser.advance();
  const statement = rule(parser, start);
  parser.leave(Levels.query, outer);
  return statement;
}

export const RULES: RecursiveRules = {
  expression: parseOperators,
  query: parseQuery,
  queryOrWrite: parseQueryOrWrite,
  statement: parseStatement,
};

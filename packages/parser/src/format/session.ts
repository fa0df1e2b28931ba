import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type { MaintenanceTarget, SessionStatement, TransactionModes } from '../ast/index.js';
import { scalar, settingName } from './common.js';
import { dollarQuote, languageClause } from './object.js';
import { type Formats, named, nameList, upper, words } from './printer.js';

function modes({ isolation, readOnly, deferrable }: TransactionModes): string {
  return words(
    isolation && `ISOLATION LEVEL ${upper(isolation)}`,
    readOnly !== null && (readOnly ? 'READ ONLY' : 'READ WRITE'),
    deferrable !== null && (deferrable ? 'DEFERRABLE' : 'NOT DEFERRABLE'),
  );
}

function settingValues(name: string, values: readonly string[] | null): string {
  if (values?.length === 0) return `${settingName(name)} FROM CURRENT`;
  const zone = name === 'timezone' && values?.length === 1 ? /^interval '([^']*)'$/.exec(values[0]) : null;
  if (zone !== null) return `TIME ZONE INTERVAL ${quoteLiteral(zone[1])}`;
  return `${settingName(name)} TO ${values?.map(scalar).join(', ') ?? 'DEFAULT'}`;
}

export const SESSION_FORMATS: Formats<SessionStatement | MaintenanceTarget> = {
  begin: (begin) => words(begin.start ? 'START TRANSACTION' : 'BEGIN', modes(begin)),
  commit: ({ chain }) => words('COMMIT', chain && 'AND CHAIN'),
  rollback: ({ chain }) => words('ROLLBACK', chain && 'AND CHAIN'),
  savepoint: ({ name }) => named('SAVEPOINT', name),
  release: ({ name }) => named('RELEASE SAVEPOINT', name),
  rollbackTo: ({ name }) => named('ROLLBACK TO SAVEPOINT', name),
  setTransaction: (node) =>
    words('SET', node.session && 'SESSION CHARACTERISTICS AS', 'TRANSACTION', modes(node)),
  set: ({ name, local, values }) => words('SET', local && 'LOCAL', settingValues(name, values)),
  reset: ({ name }) => `RESET ${name === null ? 'ALL' : settingName(name)}`,
  show: ({ name }) => `SHOW ${name === null ? 'ALL' : settingName(name)}`,
  discard: ({ target }) => `DISCARD ${upper(target)}`,
  setConstraints: ({ names, deferred }, printer) =>
    words('SET CONSTRAINTS', printer.list(names) || 'ALL', deferred ? 'DEFERRED' : 'IMMEDIATE'),
  declareCursor: ({ name, binary, scroll, hold, query }, printer) =>
    printer.lines(
      words(
        named('DECLARE', name),
        binary && 'BINARY',
        scroll === false && 'NO',
        scroll !== null && 'SCROLL',
        'CURSOR',
        hold && 'WITH HOLD',
        'FOR',
      ),
      printer.node(query),
    ),
  fetch: ({ move, direction, count, cursor }) =>
    words(move ? 'MOVE' : 'FETCH', upper(`${direction} ${count}`), named('FROM', cursor)),
  closeCursor: ({ name }) => named('CLOSE', name) || 'CLOSE ALL',
  prepare: ({ name, parameterTypes, statement }, printer) =>
    printer.lines(
      words(named('PREPARE', name), printer.group('', parameterTypes), 'AS'),
      printer.node(statement),
    ),
  execute: ({ name, args }, printer) => words(named('EXECUTE', name), printer.group('', args)),
  deallocate: ({ name }) => named('DEALLOCATE', name) || 'DEALLOCATE ALL',
  copy: ({ relation, columns, direction, path, options, where }, printer) => {
    const stream = direction === 'from' ? 'STDIN' : 'STDOUT';
    return words(
      'COPY',
      relation.kind === 'name' ? printer.node(relation) : printer.block([relation]),
      nameList(columns),
      upper(direction),
      path === null ? stream : quoteLiteral(path),
      printer.group('WITH', options),
      printer.clause('WHERE', where),
    );
  },
  explain: ({ options, statement }, printer) =>
    printer.lines(words('EXPLAIN', printer.group('', options)), printer.node(statement)),
  lock: ({ tables, mode, nowait }, printer) =>
    words('LOCK TABLE', printer.list(tables), `IN ${upper(mode)} MODE`, nowait && 'NOWAIT'),
  listen: ({ channel }) => named('LISTEN', channel),
  unlisten: ({ channel }) => named('UNLISTEN', channel) || 'UNLISTEN *',
  notify: ({ channel, payload }) =>
    `NOTIFY ${quoteIdentifier(channel)}${payload === null ? '' : `, ${quoteLiteral(payload)}`}`,
  do: ({ language, body }) => words('DO', languageClause(language), dollarQuote(body)),
  callProcedure: ({ call }, printer) => printer.clause('CALL', call),
  vacuum: ({ options, targets }, printer) =>
    words('VACUUM', printer.group('', options), printer.list(targets)),
  analyze: ({ options, targets }, printer) =>
    words('ANALYZE', printer.group('', options), printer.list(targets)),
  maintenanceTarget: ({ name, columns }, printer) => words(printer.node(name), nameList(columns)),
  reindex: ({ objectType, name, options }, printer) =>
    words('REINDEX', printer.group('', options), upper(objectType), printer.node(name)),
  checkpoint: () => 'CHECKPOINT',
};

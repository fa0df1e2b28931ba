import { SqlState } from '@minisql/errors';
import { UNKNOWN } from '@minisql/types';
import { readBlock } from './blocks.js';
import { readClose, readFetch, readMove, readOpen } from './cursors.js';
import { readExit, readLoop } from './loops.js';
import { readCall, readExecute, readPerform, readQuerySource, readSql } from './queries.js';
import { type Reader, spellingOf } from './reader.js';
import { readAssert, readDiagnostics, readRaise } from './reports.js';
import { readTarget } from './targets.js';
import type { Branch, Clause, Statement } from './tree.js';

const CASE_SUBJECT = 'subject of case';

function readAssignment(reader: Reader): Clause<'assign'> {
  const target = readTarget(reader, 'with subscripts');
  reader.expectAssignmentSign();
  return { kind: 'assign', target, value: reader.expressionUntil(';') };
}

function readIf(reader: Reader): Clause<'if'> {
  const branches: Branch[] = [];
  do {
    const condition = reader.expressionUntil('then');
    reader.expect('then');
    branches.push({ condition, body: reader.statementsUntil('elsif', 'elseif', 'else', 'end') });
  } while (reader.accept('elsif', 'elseif'));
  const otherwise = reader.accept('else') ? reader.statementsUntil('end') : [];
  reader.expect('end', 'if');
  return { kind: 'if', branches, otherwise };
}

function readCase(reader: Reader): Clause<'case'> {
  return reader.inScope(null, () => {
    const value = reader.at('when') ? null : reader.expressionUntil('when');
    const subject = value && {
      value,
      variable: reader.declare({ name: CASE_SUBJECT, type: { kind: 'fixed', type: UNKNOWN } }),
    };
    const branches: Branch[] = [];
    while (reader.accept('when')) {
      const condition = subject
        ? reader.embed(reader.excerptUntil('then'), `SELECT "${CASE_SUBJECT}" IN (`, ')')
        : reader.expressionUntil('then');
      reader.expect('then');
      branches.push({ condition, body: reader.statementsUntil('when', 'else', 'end') });
    }
    const otherwise = reader.accept('else') ? reader.statementsUntil('end') : null;
    reader.expect('end', 'case');
    return { kind: 'case', subject, branches, otherwise };
  });
}

function readReturn(reader: Reader): Clause {
  const { kind, returnsSet, returnsVoid, parameters } = reader.signature;
  const hasOutputs = parameters.some(({ isOutput }) => isOutput);
  const form = reader.acceptOneOf(['next', 'query']);
  const refuse = (message: string): Error => reader.error(message, SqlState.datatypeMismatch);
  if (form && !returnsSet) throw refuse(`cannot use RETURN ${form.toUpperCase()} in a non-SETOF function`);
  if (form === 'query') return { kind: 'returnQuery', source: readQuerySource(reader, ';') };
  if (form === 'next') {
    if (hasOutputs && !reader.at(';'))
      throw refuse('RETURN NEXT cannot have a parameter in function with OUT parameters');
    return { kind: 'returnNext', value: hasOutputs ? null : reader.expressionUntil(';') };
  }
  if (!returnsSet && !returnsVoid && !hasOutputs)
    return { kind: 'return', value: reader.expressionUntil(';') };
  if (reader.at(';')) return { kind: 'return', value: null };
  if (kind === 'procedure' && !hasOutputs)
    throw reader.error('RETURN cannot have a parameter in a procedure');
  const reason = returnsSet ? 'returning set' : returnsVoid ? 'returning void' : 'with OUT parameters';
  throw refuse(`RETURN cannot have a parameter in function ${reason}`);
}

function readTransactionEnd(reader: Reader, commits: boolean): Clause<'endTransaction'> {
  if (!reader.accept('and')) return { kind: 'endTransaction', commits, chain: false };
  const chain = !reader.accept('no');
  reader.expect('chain');
  return { kind: 'endTransaction', commits, chain };
}

/** By the first word, which has been taken. */
const RULES: ReadonlyMap<string, (reader: Reader) => Clause | null> = new Map(
  Object.entries({
    assert: readAssert,
    call: readCall,
    case: readCase,
    close: readClose,
    commit: (reader: Reader) => readTransactionEnd(reader, true),
    continue: (reader: Reader) => readExit(reader, true),
    execute: readExecute,
    exit: (reader: Reader) => readExit(reader, false),
    fetch: readFetch,
    get: readDiagnostics,
    if: readIf,
    move: readMove,
    null: () => null,
    open: readOpen,
    perform: readPerform,
    raise: readRaise,
    return: readReturn,
    rollback: (reader: Reader) => readTransactionEnd(reader, false),
  }),
);

function readClause(reader: Reader): Clause | null {
  const label = reader.acceptLabel();
  if (reader.at('loop', 'while', 'for', 'foreach')) return readLoop(reader, label);
  if (label !== null || reader.at('declare', 'begin')) return readBlock(reader, label);
  // Few words are reserved, so a variable may be called `open` or `get`.
  const next = spellingOf(reader.peek(1)) ?? '';
  if (reader.nameAt(0) !== null && [':=', '=', '[', '.'].includes(next)) return readAssignment(reader);
  const rule = RULES.get(spellingOf(reader.token) ?? '');
  if (reader.at('end')) throw reader.unexpected();
  if (!rule) return readSql(reader);
  reader.advance();
  return rule(reader);
}

export function readStatement(reader: Reader): Statement | null {
  const { line } = reader;
  const clause = readClause(reader);
  reader.expect(';');
  return clause && { ...clause, line };
}

import { locateError, SqlError, SqlState, toSqlError } from '@minisql/errors';
import { nextStatement } from '@minisql/lexer';
import type { Result } from '@minisql/protocol';
import { overdueTurn } from '../event-loop.js';
import { checkMemory } from '../memory-guard.js';
import type { Session } from '../session/session.js';
import { type CopyChannel, Outcome } from '../statements/outcome.js';
import { NO_PARAMETERS } from '../statements/parameters.js';
import { type ParsedStatement, parseOne } from '../statements/statement-cache.js';
import { ResultBuilder } from './result-builder.js';

/** A cached statement keeps its whole script in memory, since V8 shares the text of substrings. */
const LONGEST_CACHED_SCRIPT = 4096;

/** COPY's data starts on the line after the statement, and ends with a line that is `\.` or with the script. */
function inlineData(script: string, offset: number): Readonly<{ data: string; next: number }> {
  const start = script.indexOf('\n', offset) + 1 || script.length;
  const marker = /^\\\.\r?$/gm;
  marker.lastIndex = start;
  const found = marker.exec(script);
  return { data: script.slice(start, found?.index), next: found ? marker.lastIndex : script.length };
}

function parse(session: Session, text: string, script: string): ParsedStatement {
  if (script.length <= LONGEST_CACHED_SCRIPT) return session.parse(text);
  try {
    return parseOne(text);
  } catch (error) {
    throw session.fail(error, text);
  }
}

function placedInScript(error: SqlError, start: number, script: string): SqlError {
  if (error.span) error.span = { start: start + error.span.start, end: start + error.span.end };
  return locateError(error, script);
}

/** Runs each statement as psql would, in a transaction of its own unless the script has begun one. */
export async function runStatements(
  session: Session,
  script: string,
  report: (outcome: Outcome) => void | Promise<void>,
  signal?: AbortSignal,
  atPause?: (outcome: Outcome) => void,
): Promise<void> {
  if (typeof script !== 'string')
    throw new SqlError(SqlState.invalidParameterValue, 'a script must be a string');
  let offset = script.startsWith('\ufeff') ? 1 : 0;
  const channel: CopyChannel = {
    async *receive() {
      const { data, next } = inlineData(script, offset);
      offset = next;
      yield data;
    },
  };
  for (let found = nextStatement(script, offset); found !== null; found = nextStatement(script, offset)) {
    offset = found.next;
    const outcome = new Outcome(channel);
    try {
      const running = session.execute(
        parse(session, found.text, script),
        NO_PARAMETERS,
        outcome,
        signal,
        () => atPause?.(outcome),
      );
      if (running) await running;
      const reporting = report(outcome);
      if (reporting) await reporting;
    } catch (error) {
      throw placedInScript(toSqlError(error), found.start, script);
    }
    const turn = overdueTurn();
    if (turn === null) continue;
    await session.runner.pause(turn).catch((error) => Promise.reject(session.fail(error)));
    checkMemory();
  }
}

export async function runScript(session: Session, script: string): Promise<Result[]> {
  const results: Result[] = [];
  const builder = new ResultBuilder(session.context);
  const report = (outcome: Outcome): void => {
    results.push(builder.finish(outcome) as Result);
  };
  await runStatements(session, script, report, undefined, (outcome) => builder.takeRowsOf(outcome));
  return results;
}

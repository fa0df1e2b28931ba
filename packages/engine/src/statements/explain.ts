import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { compile, Meter } from '@minisql/executor';
import type { Explain } from '@minisql/parser';
import { explain, isPlannable, type Plan } from '@minisql/planner/internal';
import type { Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from './environment.js';
import { flagOf, optionError, textOf } from './options.js';
import { Outcome, type ResultColumn, textColumn } from './outcome.js';
import type { Parameters } from './parameters.js';
import { planOf } from './plans.js';
import { resolveExecute } from './prepared.js';
import { lockedPlan, runPlan } from './run-plan.js';
import { ParsedStatement } from './statement-cache.js';

const FLAGS = ['analyze', 'verbose', 'costs', 'settings', 'buffers', 'wal', 'timing', 'summary'];

type Flags = Readonly<{ analyze: boolean; timing: boolean; summary: boolean }>;

function flagsOf({ options }: Explain): Flags {
  const given = new Map<string, boolean>();
  for (const option of options) {
    if (FLAGS.includes(option.name)) given.set(option.name, flagOf(option));
    else if (option.name !== 'format')
      throw optionError(option, `unrecognized EXPLAIN option "${option.name}"`);
    else if (textOf(option) !== 'text')
      throw notSupported(`EXPLAIN in the format "${textOf(option)}"`, option.span);
  }
  const analyze = given.get('analyze') ?? false;
  const needy = ['timing', 'wal'].find((name) => given.get(name) && !analyze);
  if (needy)
    throw new SqlError(
      SqlState.invalidParameterValue,
      `EXPLAIN option ${needy.toUpperCase()} requires ANALYZE`,
    );
  return { analyze, timing: given.get('timing') ?? analyze, summary: given.get('summary') ?? analyze };
}

export const EXPLAIN_COLUMNS: readonly ResultColumn[] = [textColumn('QUERY PLAN')];

function measuredNote(meter: Meter, step: Plan, { timing }: Flags): string | undefined {
  const reading = meter.readingOf(step);
  if (!reading) return undefined;
  if (reading.loops === 0) return '(never executed)';
  return `(actual ${timing ? `time=${reading.millis.toFixed(3)} ` : ''}rows=${reading.rows} loops=${reading.loops})`;
}

function* explained(
  session: Session,
  { statement }: Explain,
  sql: string,
  parameters: Parameters,
): Task<[ParsedStatement, Parameters]> {
  if (statement.kind === 'execute') return yield* resolveExecute(session, statement, parameters);
  const inner = statement.kind === 'declareCursor' ? statement.query : statement;
  if (!isPlannable(inner))
    throw notSupported('EXPLAIN of a statement that is not a query or a write', inner.span);
  return [new ParsedStatement(sql, inner), parameters];
}

export function* runExplain(
  session: Session,
  ast: Explain,
  sql: string,
  outer: Parameters,
  outcome: Outcome,
): Task {
  const flags = flagsOf(ast);
  const [statement, parameters] = yield* explained(session, ast, sql, outer);
  const planningStart = performance.now();
  const plan = yield* lockedPlan(session, () => planOf(session, statement, parameters));
  const meter = new Meter(flags.timing);
  const compiled = flags.analyze ? compile(plan.planned, meter) : null;
  const executionStart = performance.now();
  const summary = [`Planning Time: ${(executionStart - planningStart).toFixed(3)} ms`];
  if (compiled) {
    yield* runPlan(session, plan, parameters, new Outcome(), { compiled });
    summary.push(`Execution Time: ${(performance.now() - executionStart).toFixed(3)} ms`);
  }
  const lines = explain(plan.planned, environmentOf(session), {
    annotate: (step) => measuredNote(meter, step, flags),
  });
  outcome.giveRows(
    EXPLAIN_COLUMNS,
    [...lines, ...(flags.summary ? summary : [])].map((line) => [line]),
  );
  outcome.finish('EXPLAIN');
}

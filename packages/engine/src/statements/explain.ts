import { invalidParameter, notSupported } from '@minisql/errors';
import { compile, Meter } from '@minisql/executor';
import type { Explain } from '@minisql/parser';
import { explain, isPlannable } from '@minisql/planner/internal';
import { JSON_TYPE, type Task, TEXT } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from './environment.js';
import { planLines, planObject } from './explain-formats.js';
import { flagOf, optionError, textOf } from './options.js';
import { Outcome, type ResultColumn, textColumn } from './outcome.js';
import type { Parameters } from './parameters.js';
import { planOf } from './plans.js';
import { resolveExecute } from './prepared.js';
import { lockedPlan, runPlan } from './run-plan.js';
import { ParsedStatement } from './statement-cache.js';

const FLAGS = ['analyze', 'verbose', 'costs', 'settings', 'buffers', 'wal', 'timing', 'summary'];

type Flags = Readonly<{ analyze: boolean; timing: boolean; summary: boolean; isJson: boolean }>;

function flagsOf({ options }: Explain): Flags {
  const given = new Map<string, boolean>();
  for (const option of options) {
    if (FLAGS.includes(option.name)) given.set(option.name, flagOf(option));
    else if (option.name !== 'format')
      throw optionError(option, `unrecognized EXPLAIN option "${option.name}"`);
    else if (textOf(option) !== 'text' && textOf(option) !== 'json')
      throw notSupported(`EXPLAIN in the format "${textOf(option)}"`, option.span);
  }
  const analyze = given.get('analyze') ?? false;
  const needy = ['timing', 'wal'].find((name) => given.get(name) && !analyze);
  if (needy) throw invalidParameter(`EXPLAIN option ${needy.toUpperCase()} requires ANALYZE`);
  const format = options.findLast(({ name }) => name === 'format');
  return {
    isJson: format !== undefined && textOf(format) === 'json',
    analyze,
    timing: given.get('timing') ?? analyze,
    summary: given.get('summary') ?? analyze,
  };
}

export function explainColumns(ast: Explain): readonly ResultColumn[] {
  return [{ ...textColumn('QUERY PLAN'), type: flagsOf(ast).isJson ? JSON_TYPE : TEXT }];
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
  const times: [string, string][] = [['Planning Time', (executionStart - planningStart).toFixed(3)]];
  if (compiled) {
    yield* runPlan(session, plan, parameters, new Outcome(), { compiled });
    times.push(['Execution Time', (performance.now() - executionStart).toFixed(3)]);
  }
  const step = explain(plan.planned, environmentOf(session));
  const measures = { meter, timing: flags.timing };
  const summary = flags.summary ? times : [];
  const lines = flags.isJson
    ? [
        JSON.stringify(
          [
            {
              Plan: planObject(step, measures),
              ...Object.fromEntries(summary.map(([label, millis]) => [label, Number(millis)])),
            },
          ],
          null,
          2,
        ),
      ]
    : [...planLines(step, measures), ...summary.map(([label, millis]) => `${label}: ${millis} ms`)];
  outcome.giveRows(
    explainColumns(ast),
    lines.map((line) => [line]),
  );
  outcome.finish('EXPLAIN');
}

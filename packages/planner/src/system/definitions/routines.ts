import type { RoutineParameter } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { quoteIdentifier, quoteLiteral } from '@minisql/parser';
import { qualifiedName } from '../../print/names.js';
import type { SystemContext } from '../context.js';
import type { RoutineEntry } from '../entries/routines.js';
import { clauses, NO_SUBJECT, showStored, showType } from './expressions.js';

export function parameterDefault(parameter: RoutineParameter, context: SystemContext): string | null {
  return parameter.default && showStored(parameter.default.sql, NO_SUBJECT, context);
}

function showParameter({ name, type }: RoutineParameter, context: SystemContext): string {
  return clauses(name && quoteIdentifier(name), showType(type, context));
}

export function routineArguments(
  routine: RoutineEntry,
  context: SystemContext,
  withDefaults: boolean,
): string {
  const show = (parameter: RoutineParameter): string =>
    clauses(
      (parameter.mode !== 'in' || routine.letter === 'p') && parameter.mode.toUpperCase(),
      showParameter(parameter, context),
      withDefaults && parameter.default && `DEFAULT ${parameterDefault(parameter, context)}`,
    );
  return routine.parameters
    .filter(({ mode }) => mode !== 'table')
    .map(show)
    .join(', ');
}

export function routineResult(routine: RoutineEntry, context: SystemContext): string | null {
  if (routine.letter === 'p') return null;
  const columns = routine.parameters.filter(({ mode }) => mode === 'table');
  if (columns.length > 0)
    return `TABLE(${columns.map((column) => showParameter(column, context)).join(', ')})`;
  return clauses(routine.returnsSet && 'SETOF', showType(routine.returns, context));
}

function showSetting({ name, value }: RoutineEntry['settings'][number]): string {
  const items =
    name === 'search_path' ? value.split(/,\s*/).map((item) => item.replace(/^"(.*)"$/, '$1')) : [value];
  return `SET ${name} TO ${items.map((item) => quoteLiteral(item)).join(', ')}`;
}

export function routineDefinition(routine: RoutineEntry, context: SystemContext): string {
  if (routine.letter === 'a')
    throw new SqlError(SqlState.wrongObjectType, `"${routine.name}" is an aggregate function`);
  const noun = routine.letter === 'p' ? 'procedure' : 'function';
  const result = routineResult(routine, context);
  const traits = clauses(
    routine.volatility !== 'volatile' && routine.volatility.toUpperCase(),
    routine.strict && 'STRICT',
    routine.securityDefiner && 'SECURITY DEFINER',
  );
  const options = [
    result && `RETURNS ${result}`,
    `LANGUAGE ${routine.language}`,
    traits,
    ...routine.settings.map(showSetting),
  ];
  let tag = `$${noun}`;
  while (routine.body.includes(tag)) tag += 'x';
  const signature = `${qualifiedName(routine, context.catalog)}(${routineArguments(routine, context, true)})`;
  return [
    `CREATE OR REPLACE ${noun.toUpperCase()} ${signature}`,
    ...options.filter(Boolean).map((option) => ` ${option}`),
    `AS ${tag}$${routine.body}${tag}$\n`,
  ].join('\n');
}

import { invalidParameter } from '@minisql/errors';
import { quoteIdentifier, type SetVariable, type Show } from '@minisql/parser';
import type { Value } from '@minisql/types';
import type { Session } from '../session/session.js';
import { type ResultColumn, textColumn } from '../statements/outcome.js';
import { DEFINITIONS } from './definitions.js';
import { changeSetting, listSettings, readSetting } from './session-settings.js';

const NAME_LISTS = ['search_path', 'temp_tablespaces'];

/** The text that the values of `SET name TO a, b` stand for. */
function settingText(name: string, values: readonly string[]): string {
  const key = name.toLowerCase();
  if (NAME_LISTS.includes(key)) return values.map((value) => quoteIdentifier(value)).join(', ');
  if (values.length > 1 && key !== 'datestyle') throw invalidParameter(`SET ${name} takes only one argument`);
  return values.join(', ');
}

/** Gives the command's tag. */
export function runSet(session: Session, statement: SetVariable): string {
  if (statement.kind === 'reset') {
    if (statement.name === null) session.settings = session.defaultSettings;
    else changeSetting(session, statement.name, null, false);
    return 'RESET';
  }
  const { name, local, values } = statement;
  if (local) session.transactions.warnOutsideBlock('SET LOCAL');
  const text =
    values && (values.length === 0 ? readSetting(session, name, false) : settingText(name, values));
  changeSetting(session, name, text, local);
  return 'SET';
}

export function showColumns({ name }: Show): ResultColumn[] {
  if (name === null) return ['name', 'setting', 'description'].map(textColumn);
  return [textColumn(DEFINITIONS.get(name.toLowerCase())?.name ?? name)];
}

export function showRows(session: Session, { name }: Show): Value[][] {
  if (name === null) return listSettings(session).map((entry) => [entry.name, entry.value, null]);
  return [[readSetting(session, name, false)]];
}

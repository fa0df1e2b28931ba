/** Variables, where a statement names them to be written. */
import { SqlState } from '@minisql/errors';
import { findVariable, type NameMatch } from './namespace.js';
import type { Reader } from './reader.js';
import type { Into, Subscript, Target, Variable } from './tree.js';

/** Types are not known yet, so `a.b` is a variable in a labelled block if it can be, and otherwise a field. */
export const lookUp = (reader: Reader, names: readonly string[]): NameMatch | undefined =>
  findVariable(reader.names, names, () => false) ?? findVariable(reader.names, names, () => true);

export function readVariable(reader: Reader): Variable {
  const names = reader.dottedName();
  if (names.length === 0) throw reader.unexpected();
  const match = lookUp(reader, names);
  if (!match) throw reader.error(`"${names.join('.')}" is not a known variable`);
  reader.skip(2 * match.nameCount - 1);
  return match.variable;
}

function readSubscript(reader: Reader): Subscript {
  const first = reader.at(':') ? null : reader.expressionUntil(']', ':');
  const slice = reader.accept(':');
  const second = slice && !reader.at(']') ? reader.expressionUntil(']') : null;
  reader.expect(']');
  return slice ? { slice, lower: first, upper: second } : { slice, lower: null, upper: first };
}

export function readTarget(reader: Reader, subscripts?: 'with subscripts'): Target {
  const variable = readVariable(reader);
  if (variable.isConstant) {
    throw reader.error(`variable "${variable.name}" is declared CONSTANT`, SqlState.errorInAssignment);
  }
  const path: (string | Subscript[])[] = [];
  for (;;) {
    if (reader.accept('.')) path.push(reader.expectName());
    else if (subscripts && reader.at('[')) {
      const group: Subscript[] = [];
      while (reader.accept('[')) group.push(readSubscript(reader));
      path.push(group);
    } else return { variable, path };
  }
}

export const readTargets = (reader: Reader): Target[] => reader.list(() => readTarget(reader));

/** What follows INTO. */
export function readInto(reader: Reader): Into {
  return { strict: reader.accept('strict'), targets: readTargets(reader) };
}

/** The columns that every table has without listing them. Only what they can truly say here is given. */
import { notSupported, type Span } from '@minisql/errors';
import { defineScalar } from '@minisql/functions';
import { INT4, OID, TID, tidOfRowId } from '@minisql/types';
import { constant, isNull, reference } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { RangeItem } from '../scope.js';

const SYSTEM_COLUMNS: ReadonlySet<string> = new Set(['ctid', 'xmin', 'xmax', 'cmin', 'cmax', 'tableoid']);

const ctidOf = defineScalar({
  name: 'ctid',
  parameters: [INT4],
  returns: TID,
  neverNull: true,
  run: tidOfRowId,
});

export function hasSystemColumn({ tableOid }: RangeItem, name: string): boolean {
  return tableOid !== undefined && SYSTEM_COLUMNS.has(name);
}

/** On the padded side of an outer join, even a constant can be null. */
export function unlessPadded({ presence }: RangeItem, value: Expr): Expr {
  if (!presence) return value;
  const { type, span } = value;
  const branches = [{ when: isNull(reference(presence), true), result: value }];
  return { kind: 'case', type, span, subject: null, branches, otherwise: constant(type, null) };
}

export function bindSystemColumn(item: RangeItem, name: string, span: Span): Expr {
  const { source, tableOid = 0, returned } = item;
  if (name === 'tableoid') return unlessPadded(item, { ...constant(OID, tableOid), span });
  if (name === 'xmax' && returned?.xmax) return { ...returned.xmax, span };
  if (name === 'ctid' && source && !returned) {
    return { kind: 'call', type: TID, span, callee: ctidOf, args: [{ ...reference(source.rowId), span }] };
  }
  if (name === 'xmax') throw notSupported(`system column "xmax" outside an INSERT's RETURNING`, span);
  if (name === 'ctid') throw notSupported('system column "ctid" in this place', span);
  throw notSupported(`system column "${name}"`, span);
}

/** The one type that the branches of CASE, UNION, VALUES, ARRAY and the like all take. */
import { SqlState } from '@minisql/errors';
import { baseType, RECORD, recordOf, type SqlType, TEXT, UNKNOWN } from '@minisql/types';
import type { Expr } from '../../plan/expression.js';
import { errorAt, typeMismatch } from '../errors.js';
import type { Scope } from '../scope.js';
import { tryCoerce } from './coerce.js';
import { convertsImplicitly } from './conversion.js';

/** Gives the two types that clash if there is none. */
export function findCommonType(types: readonly SqlType[]): SqlType | readonly [SqlType, SqlType] {
  if (types[0] !== UNKNOWN && types.every((type) => type.oid === types[0].oid)) return types[0];
  let common: SqlType | null = null;
  for (const type of types.map(baseType)) {
    if (type === UNKNOWN || type.oid === common?.oid) continue;
    if (common !== null && common.category !== type.category) return [common, type];
    const isWider =
      common === null ||
      (!common.preferred && convertsImplicitly(common, type) && !convertsImplicitly(type, common));
    if (isWider) common = type;
  }
  return common ?? TEXT;
}

/** A record's values are read by its type's fields, so rows that flow together must agree on those. */
export function requireSameFields(left: SqlType, right: SqlType, span: Expr['span']): void {
  const [ours, theirs] = [(left.element ?? left).fields, (right.element ?? right).fields];
  if (!ours || !theirs || ours === theirs) return;
  if (ours.length !== theirs.length)
    throw typeMismatch('cannot compare record types with different numbers of columns', span);
  const clash = ours.findIndex(
    (field, index) => baseType(field.type).oid !== baseType(theirs[index].type).oid,
  );
  if (clash < 0) return;
  const names = `${ours[clash].type.displayName} and ${theirs[clash].type.displayName}`;
  throw typeMismatch(`cannot compare dissimilar column types ${names} at record column ${clash + 1}`, span);
}

function unifyRows(rows: readonly Expr[], construct: string, scope: Scope): Expr[] | null {
  const [first] = rows;
  if (first.kind !== 'row' || first.type.oid !== RECORD.oid) return null;
  const fieldLists = rows.map((row) =>
    row.kind === 'row' && row.fields.length === first.fields.length ? row.fields : null,
  );
  if (!fieldLists.every((fields) => fields !== null)) return null;
  const columns = first.fields.map((_, index) =>
    unify(
      fieldLists.map((fields) => fields[index]),
      construct,
      scope,
    ),
  );
  const fields = (first.type.fields ?? []).map((field, index) => ({
    ...field,
    type: columns[index][0].type,
  }));
  const type = recordOf(fields);
  return rows.map((row, index) => ({
    kind: 'row',
    type,
    span: row.span,
    fields: columns.map((column) => column[index]),
  }));
}

export function unify(exprs: readonly Expr[], construct: string, scope: Scope): Expr[] {
  const isNull = (expr: Expr): boolean =>
    expr.kind === 'constant' && expr.type === UNKNOWN && expr.value === null;
  const rows = exprs.some(({ kind }) => kind === 'row')
    ? unifyRows(
        exprs.filter((expr) => !isNull(expr)),
        construct,
        scope,
      )
    : null;
  if (rows) {
    let next = 0;
    return exprs.map((expr) => (isNull(expr) ? { ...expr, type: rows[0].type } : rows[next++]));
  }
  const common = findCommonType(exprs.map((expr) => expr.type));
  if (!('oid' in common)) {
    const [left, right] = common;
    const culprit = exprs.find((expr) => baseType(expr.type) === right);
    throw typeMismatch(
      `${construct} types ${left.displayName} and ${right.displayName} cannot be matched`,
      culprit?.span,
    );
  }
  return exprs.map((expr) => {
    requireSameFields(common, expr.type, expr.span);
    const coerced = tryCoerce(expr, common, 'implicit', scope);
    if (coerced) return coerced;
    const message = `${construct} could not convert type ${expr.type.displayName} to ${common.displayName}`;
    throw errorAt(SqlState.cannotCoerce, message, expr.span);
  });
}

/** Refuses a sort or group key of a type, such as json, whose values cannot be compared. */
export function requireComparable(expr: Expr, purpose: 'ordering' | 'equality'): Expr {
  if (expr.type.ordering !== 'none') return expr;
  const message = `could not identify an ${purpose} operator for type ${expr.type.displayName}`;
  throw errorAt(SqlState.undefinedFunction, message, expr.span);
}

/** The types that only the system catalogs and procedural code use. */

import { SqlError, SqlState } from '@minisql/errors';
import { arrayOf } from '../array/index.js';
import { INT2, OID } from '../integer/index.js';
import type { Cast, SqlType } from '../sql-type.js';
import { TEXT } from '../text/index.js';
import { SqlArray } from '../value.js';
import { TID } from './tid.js';

export * from './tid.js';

/** An array that is counted from 0. */
export function vectorOf<Element>(elements: readonly Element[]): SqlArray<Element> {
  return new SqlArray(elements, elements.length === 0 ? [] : [{ lowerBound: 0, length: elements.length }]);
}

function vectorType(oid: number, element: SqlType<number>): SqlType<SqlArray> {
  const name = `${element.name}vector`;
  return {
    ...arrayOf(element),
    oid,
    name,
    displayName: name,
    parse: (text, context) =>
      vectorOf((text.match(/\S+/g) ?? []).map((part) => element.parse(part, context))),
    format: (vector) => vector.elements.join(' '),
  };
}

/** Text that only the catalog can produce. */
function opaqueType(identity: Pick<SqlType, 'oid' | 'arrayOid' | 'name' | 'category'>): SqlType<string> {
  const refuse = (): never => {
    throw new SqlError(SqlState.featureNotSupported, `cannot accept a value of type ${identity.name}`);
  };
  const input = { parse: refuse, fromJs: refuse, fromBinary: refuse };
  return { ...TEXT, ...identity, ...input, displayName: identity.name, preferred: false };
}

export const INT2VECTOR: SqlType<SqlArray> = vectorType(22, INT2);
export const OIDVECTOR: SqlType<SqlArray> = vectorType(30, OID);
/** A stored expression, which `pg_get_expr` prints. Here it is held as SQL text. */
export const PG_NODE_TREE: SqlType<string> = opaqueType({
  oid: 194,
  arrayOid: 0,
  name: 'pg_node_tree',
  category: 'Z',
});
export const ACLITEM: SqlType<string> = opaqueType({
  oid: 1033,
  arrayOid: 1034,
  name: 'aclitem',
  category: 'U',
});
export const XID: SqlType<number> = {
  ...OID,
  oid: 28,
  arrayOid: 1011,
  name: 'xid',
  displayName: 'xid',
  category: 'U',
  preferred: false,
};

/** The name of a cursor, as procedural code holds it. */
export const REFCURSOR: SqlType<string> = {
  ...TEXT,
  oid: 1790,
  arrayOid: 2201,
  name: 'refcursor',
  displayName: 'refcursor',
  category: 'U',
  preferred: false,
};

export const systemTypes: readonly SqlType[] = [
  REFCURSOR,
  INT2VECTOR,
  OIDVECTOR,
  PG_NODE_TREE,
  ACLITEM,
  TID,
  XID,
];

export const systemCasts: readonly Cast[] = [{ source: PG_NODE_TREE, target: TEXT, context: 'implicit' }];

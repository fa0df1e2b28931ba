/** Index methods, and the operator classes that indexes are reported to use. */
import type { Index, IndexMethod } from '@minisql/catalog';
import {
  ANYARRAY,
  ANYENUM,
  baseType,
  builtinTypes,
  RECORD,
  type SqlType,
  TEXT,
  VARCHAR,
} from '@minisql/types';
import type { SystemContext } from '../context.js';
import { columnsOfIndex } from './attributes.js';
import { listing } from './listing.js';

export const METHOD_OIDS: Readonly<Record<IndexMethod | 'heap', number>> = {
  heap: 2,
  btree: 403,
  hash: 405,
  gist: 783,
  gin: 2742,
  spgist: 4000,
  brin: 3580,
};

export type OperatorClass = Readonly<{
  method: IndexMethod;
  name: string;
  type: SqlType;
  isDefault: boolean;
}>;

const FIRST_CLASS_OID = 10000;

function indexedAs(type: SqlType): SqlType {
  const base = baseType(type);
  if (base.element) return ANYARRAY;
  if (base.labels) return ANYENUM;
  if (base.fields) return RECORD;
  return base === VARCHAR ? TEXT : base;
}

function operatorClass(method: IndexMethod, keyType: SqlType, name?: string): OperatorClass {
  const type = indexedAs(keyType);
  const defaultName = `${type.name.replace(/^any/, '')}${method === 'brin' ? '_minmax' : ''}_ops`;
  return { method, type, name: name ?? defaultName, isDefault: name === undefined || name === defaultName };
}

export function operatorClassesOf(index: Index, context: SystemContext): OperatorClass[] {
  const columns = columnsOfIndex(index, context);
  return index.keys.map((key, position) =>
    operatorClass(index.method, context.catalog.type(columns[position].type), key.operatorClass),
  );
}

/** The default B-tree class of each type, and whichever others are in use. */
export const operatorClasses = listing((context: SystemContext) => {
  const sortable = builtinTypes.filter(
    ({ category, ordering, extension }) => !'PX'.includes(category) && ordering !== 'none' && !extension,
  );
  const found = [
    ...[...sortable, ANYENUM, RECORD].map((type) => operatorClass('btree', type)),
    ...context.catalog.all('index').flatMap((index) => operatorClassesOf(index, context)),
  ];
  const distinct = new Map(found.map((each) => [`${each.method} ${each.name}`, each]));
  return [...distinct.values()].map((each, position) => ({ ...each, oid: FIRST_CLASS_OID + position }));
});

export function operatorClassOid({ method, name }: OperatorClass, context: SystemContext): number {
  return operatorClasses.all(context).find((each) => each.method === method && each.name === name)?.oid ?? 0;
}

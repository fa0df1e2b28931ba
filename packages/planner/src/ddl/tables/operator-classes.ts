/** Which types each index method takes. An operator class never changes a result here; it is only checked. */
import type { Catalog, IndexMethod } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { baseType, type SqlType } from '@minisql/types';

interface OperatorClass {
  readonly methods: readonly IndexMethod[];
  readonly extension?: string;
  accepts(type: SqlType): boolean;
}

const ORDERED: readonly IndexMethod[] = ['btree', 'hash', 'brin', 'spgist'];
const isText = (type: SqlType): boolean => type.category === 'S';
const isCitext = (type: SqlType): boolean => type.name === 'citext';
const isJsonb = (type: SqlType): boolean => type.name === 'jsonb';
const isSearchVector = (type: SqlType): boolean => type.name === 'tsvector';

const SPECIAL_CLASSES: ReadonlyMap<string, OperatorClass> = new Map([
  ['array_ops', { methods: ['btree', 'hash', 'gin'], accepts: (type) => type.element !== undefined }],
  ['enum_ops', { methods: ['btree', 'hash'], accepts: (type) => type.category === 'E' }],
  ['record_ops', { methods: ['btree', 'hash'], accepts: (type) => type.category === 'C' }],
  ['jsonb_ops', { methods: ['btree', 'hash', 'gin'], accepts: isJsonb }],
  ['jsonb_path_ops', { methods: ['gin'], accepts: isJsonb }],
  ['tsvector_ops', { methods: ['btree', 'gin', 'gist'], accepts: isSearchVector }],
  ['citext_ops', { methods: ['btree', 'hash'], accepts: isCitext, extension: 'citext' }],
  ['citext_pattern_ops', { methods: ['btree'], accepts: isCitext, extension: 'citext' }],
  ['gin_trgm_ops', { methods: ['gin'], accepts: isText, extension: 'pg_trgm' }],
  ['gist_trgm_ops', { methods: ['gist'], accepts: isText, extension: 'pg_trgm' }],
]);

export function extensionOfOperatorClass(name: string): string | undefined {
  return SPECIAL_CLASSES.get(name)?.extension;
}

/** Most classes are named after their type: `int4_ops`, `text_pattern_ops`, `date_minmax_ops`. */
function classNamed(catalog: Catalog, name: string): OperatorClass | undefined {
  const special = SPECIAL_CLASSES.get(name);
  if (special) return special.extension && !catalog.findExtension(special.extension) ? undefined : special;
  const typeName = /^([a-z0-9]+)(_pattern|_minmax|_minmax_multi|_bloom)?_ops$/.exec(name)?.[1];
  const own =
    typeName === undefined
      ? undefined
      : catalog.findType({ schema: null, name: typeName }, { schemas: ['public'], temporary: '' });
  return (
    own && { methods: ORDERED, accepts: (type) => type.oid === own.oid || (isText(type) && isText(own)) }
  );
}

function hasDefaultClass(method: IndexMethod, type: SqlType): boolean {
  switch (method) {
    case 'gin':
      return type.element !== undefined || isJsonb(type) || isSearchVector(type);
    case 'gist':
      return isSearchVector(type);
    case 'spgist':
      return isText(type);
    default:
      return type.ordering !== 'none';
  }
}

export function checkOperatorClass(
  catalog: Catalog,
  method: IndexMethod,
  type: SqlType,
  name: string | undefined,
): void {
  if (name === undefined) {
    if (hasDefaultClass(method, baseType(type))) return;
    throw new SqlError(
      SqlState.undefinedObject,
      `data type ${type.displayName} has no default operator class for access method "${method}"`,
      {
        hint: 'You must specify an operator class for the index or define a default operator class for the data type.',
      },
    );
  }
  const operatorClass = classNamed(catalog, name);
  if (!operatorClass?.methods.includes(method)) {
    throw new SqlError(
      SqlState.undefinedObject,
      `operator class "${name}" does not exist for access method "${method}"`,
    );
  }
  if (operatorClass.accepts(baseType(type))) return;
  throw new SqlError(
    SqlState.datatypeMismatch,
    `operator class "${name}" does not accept data type ${type.displayName}`,
  );
}

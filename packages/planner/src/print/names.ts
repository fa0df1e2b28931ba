/** Names as SQL text, qualified only where the search path would not find the same object. */
import {
  type Catalog,
  type CatalogRelation,
  inputsOfRoutine,
  type Routine,
  type SearchPath,
  searchOrder,
} from '@minisql/catalog';
import { quoteIdentifier } from '@minisql/parser';
import { BIT, BPCHAR, NO_MODIFIER, type SqlType } from '@minisql/types';

export function qualifiedName(object: Readonly<{ schema: number; name: string }>, catalog: Catalog): string {
  return `${quoteIdentifier(catalog.schemaOf(object).name)}.${quoteIdentifier(object.name)}`;
}

export function relationName(relation: CatalogRelation, catalog: Catalog, path: SearchPath): string {
  const isVisible = catalog.findRelation({ schema: null, name: relation.name }, path)?.oid === relation.oid;
  return isVisible ? quoteIdentifier(relation.name) : qualifiedName(relation, catalog);
}

export function routineName(routine: Routine, catalog: Catalog, path: SearchPath): string {
  const inputs = (each: Routine): string =>
    inputsOfRoutine(each)
      .map(({ type }) => type)
      .join();
  const first = catalog
    .functionsNamed({ schema: null, name: routine.name }, path)
    .find((each) => inputs(each) === inputs(routine));
  return first?.oid === routine.oid ? quoteIdentifier(routine.name) : qualifiedName(routine, catalog);
}

/** The schema in which an extension's functions are, if it must be written. */
export function extensionQualifier(name: string, catalog: Catalog, path: SearchPath): string | null {
  const extension = catalog.findExtension(name);
  const schema = extension && catalog.schemaOf(extension).name;
  return schema === undefined || searchOrder(path).includes(schema) ? null : schema;
}

/** What PostgreSQL's `format_type` gives. A user's type is printed under the name that it has in `catalog`. */
export function formatType(type: SqlType, modifier: number, catalog: Catalog, path: SearchPath): string {
  const owner = catalog.typeOwner(type.oid);
  const isArray = owner ? owner.arrayType === type.oid : type.name.startsWith('_');
  if (type.element && isArray) return `${formatType(type.element, modifier, catalog, path)}[]`;
  if (owner) {
    const isVisible = catalog.findType({ schema: null, name: owner.name }, path)?.oid === type.oid;
    return isVisible ? quoteIdentifier(owner.name) : qualifiedName(owner, catalog);
  }
  const qualifier = type.extension === undefined ? null : extensionQualifier(type.extension, catalog, path);
  if (qualifier !== null) return `${quoteIdentifier(qualifier)}.${type.displayName}`;
  if (modifier !== NO_MODIFIER && type.modifier) return type.modifier.describe(modifier);
  // Plain `character` and `bit` would be read back with a length of 1.
  if (type.oid === BIT.oid) return '"bit"';
  return type.oid === BPCHAR.oid ? type.name : type.displayName;
}

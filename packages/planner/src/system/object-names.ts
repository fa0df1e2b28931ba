import { type Catalog, isRelation, type SearchPath } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { parseExpression, quoteIdentifier } from '@minisql/parser';
import type { ObjectNames } from '@minisql/types';

export function objectNamesOf(catalog: Catalog, searchPath: SearchPath): ObjectNames {
  return {
    oidOf(objectClass, text) {
      if (objectClass !== 'regclass') throw notSupported(objectClass);
      const node = parseExpression(text);
      if (node.kind !== 'column') throw new SqlError(SqlState.invalidName, 'invalid name syntax');
      const relation = catalog.findRelation(
        { schema: node.qualifiers.at(-1) ?? null, name: node.name },
        searchPath,
      );
      if (!relation) throw new SqlError(SqlState.undefinedTable, `relation "${text}" does not exist`);
      return relation.oid;
    },
    nameOf(objectClass, oid) {
      if (objectClass !== 'regclass') throw notSupported(objectClass);
      const relation = catalog.object(oid);
      if (!relation || !isRelation(relation)) return undefined;
      const isVisible = catalog.findRelation({ schema: null, name: relation.name }, searchPath) === relation;
      const names = isVisible ? [relation.name] : [catalog.schemaOf(relation).name, relation.name];
      return names.map((name) => quoteIdentifier(name)).join('.');
    },
  };
}

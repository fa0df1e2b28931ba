/** Turns the query of a view into the text that the catalog keeps. */
import type { Catalog, StoredSql } from '@minisql/catalog';
import { formatQuery, type Query } from '@minisql/parser';
import type { Environment } from '../../environment.js';
import type { Column } from '../../plan/expression.js';
import { refused } from '../refusals.js';
import { columnsOfQuery, withoutCaller } from './binding.js';
import { storedContext } from './expressions.js';
import { Findings } from './findings.js';
import { qualifyQuery } from './qualify.js';

export type StoredQuery = Readonly<{ stored: StoredSql; outputs: readonly Column[] }>;

/** Binds a query in an environment, and prints it under the names of `catalog`. */
export function storeQuery(
  query: Query,
  environment: Environment,
  catalog: Catalog = environment.catalog,
  pinsAll = false,
): StoredQuery {
  const findings = new Findings(environment.catalog);
  const outputs = columnsOfQuery(query, { ...withoutCaller(environment), observer: findings });
  if (
    query.with?.tables.some(
      ({ query: { kind } }) => kind === 'insert' || kind === 'update' || kind === 'delete',
    )
  ) {
    throw refused('views must not contain data-modifying statements in WITH');
  }
  const sql = formatQuery(
    qualifyQuery(query, findings, catalog, storedContext(environment, catalog), pinsAll),
  );
  return { stored: { sql, dependencies: findings.mentions.dependencies }, outputs };
}

export function usesTemporaryRelation({ dependencies }: StoredSql, catalog: Catalog): boolean {
  return dependencies.some(({ oid }) => {
    const object = catalog.object(oid);
    return (object?.kind === 'table' || object?.kind === 'view') && catalog.schemaOf(object).temporary;
  });
}

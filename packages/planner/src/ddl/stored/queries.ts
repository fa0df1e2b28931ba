/** Turns the query of a view into the text that the catalog keeps. */
import { type Catalog, isRelation, type StoredSql } from '@minisql/catalog';
import { notSupported, SqlError } from '@minisql/errors';
import { formatQuery, parseQuery, type Query } from '@minisql/parser';
import type { Environment } from '../../environment.js';
import type { Column } from '../../plan/expression.js';
import { refused } from '../refusals.js';
import { columnsOfQuery, withoutCaller } from './binding.js';
import { storedContext } from './expressions.js';
import { Findings } from './findings.js';
import { Qualifier } from './qualify.js';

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
  const qualifier = new Qualifier(query, findings, catalog, storedContext(environment, catalog), pinsAll);
  const sql = formatQuery(qualifier.rewrite());
  const result = { stored: { sql, dependencies: findings.mentions.dependencies }, outputs };
  // A reference to a whole row does not follow a new alias.
  if (qualifier.hasAddedAliases && !bindsAlike(result, { ...environment, catalog }))
    throw notSupported('this use of two tables of one name in a view');
  return result;
}

function meaningOf({ stored, outputs }: StoredQuery): string {
  const read = stored.dependencies.map(({ oid, column }) => `${oid} ${column}`).sort();
  return JSON.stringify([read, outputs.map(({ type }) => type.oid)]);
}

export function unlessRefused<Result>(bind: () => Result): Result | null {
  try {
    return bind();
  } catch (error) {
    if (error instanceof SqlError) return null;
    throw error;
  }
}

/** Whether the text still reads the same columns and gives the same types. */
export function bindsAlike(query: StoredQuery, environment: Environment): boolean {
  const findings = new Findings(environment.catalog);
  const { sql } = query.stored;
  const outputs = unlessRefused(() =>
    columnsOfQuery(parseQuery(sql), { ...withoutCaller(environment), observer: findings }),
  );
  return (
    outputs !== null &&
    meaningOf({ stored: { sql, dependencies: findings.mentions.dependencies }, outputs }) === meaningOf(query)
  );
}

export function usesTemporaryRelation({ dependencies }: StoredSql, catalog: Catalog): boolean {
  return dependencies.some(({ oid }) => {
    const object = catalog.object(oid);
    return object !== undefined && isRelation(object) && catalog.schemaOf(object).temporary;
  });
}

/** After a rename, stored SQL is bound under the old names and printed under the new. */
import {
  type Catalog,
  type CatalogObject,
  EMPTY_SEARCH_PATH,
  oidsOf,
  type StoredSql,
  type TableColumn,
} from '@minisql/catalog';
import { SqlError } from '@minisql/errors';
import { parseExpression, parseQuery } from '@minisql/parser';
import { refused } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { bindOver, columnsOfQuery, type Subject } from './binding.js';
import { storeBound } from './expressions.js';
import { storeQuery } from './queries.js';

interface Restater {
  expression<Stored extends StoredSql | null>(stored: Stored, subject: Subject): Stored;
  query(stored: StoredSql): StoredSql;
}

const NONE: Subject = { kind: 'none' };

function restated(object: CatalogObject, before: Catalog, { expression, query }: Restater): CatalogObject {
  const rowOf = (oid: number): Subject => ({ kind: 'table', table: before.get('table', oid) });
  const column = (each: TableColumn): TableColumn => ({
    ...each,
    default: expression(each.default, NONE),
    generated: each.generated && expression(each.generated, rowOf(object.oid)),
  });
  switch (object.kind) {
    case 'table': {
      const materialized = object.materialized && {
        ...object.materialized,
        query: query(object.materialized.query),
      };
      return { ...object, columns: object.columns.map(column), materialized };
    }
    case 'view':
      return { ...object, columns: object.columns.map(column), query: query(object.query) };
    case 'index': {
      const keys = object.keys.map((key) => ({
        ...key,
        expression: expression(key.expression, rowOf(object.table)),
      }));
      return { ...object, keys, predicate: expression(object.predicate, rowOf(object.table)) };
    }
    case 'constraint':
      return object.type === 'check'
        ? { ...object, condition: expression(object.condition, rowOf(object.table)) }
        : object;
    case 'domain': {
      const checks = object.checks.map((check) => ({
        ...check,
        condition: expression(check.condition, { kind: 'domain', domain: object }),
      }));
      return { ...object, checks, default: expression(object.default, NONE) };
    }
    case 'routine':
      return {
        ...object,
        parameters: object.parameters.map((each) => ({ ...each, default: expression(each.default, NONE) })),
      };
    case 'trigger': {
      const table = before.object(object.table);
      return table?.kind === 'table' || table?.kind === 'view'
        ? { ...object, when: expression(object.when, { kind: 'trigger', table }) }
        : object;
    }
    default:
      return object;
  }
}

/** A query's use of a record's fields is not followed, so a change that would break one is refused. */
function requireStillBinds(change: SchemaChange, name: string, { sql }: StoredSql): void {
  try {
    columnsOfQuery(parseQuery(sql), change.environment);
  } catch (error) {
    throw error instanceof SqlError
      ? refused(`this change is not supported while view "${name}" relies on the object`, error.message)
      : error;
  }
}

export function restateDependents(
  change: SchemaChange,
  before: Catalog,
  changed: readonly CatalogObject[],
  only?: 'queries',
): void {
  const oids = new Set(changed.flatMap(oidsOf));
  const environment = { ...change.environment, catalog: before, searchPath: EMPTY_SEARCH_PATH };
  const after = change.catalog;
  const isAffected = (stored: StoredSql): boolean => stored.dependencies.some(({ oid }) => oids.has(oid));
  const queries: [string, StoredSql][] = [];
  for (const object of new Set([...oids].flatMap((oid) => after.dependentsOf(oid)))) {
    let isChanged = false;
    const noted = (old: StoredSql, fresh: StoredSql): StoredSql => {
      isChanged ||= old.sql !== fresh.sql;
      return fresh;
    };
    const result = restated(object, before, {
      expression(stored, subject) {
        if (stored === null || only === 'queries' || !isAffected(stored)) return stored;
        return noted(
          stored,
          storeBound(
            bindOver(parseExpression(stored.sql), subject, 'stored expressions', environment),
            after,
          ),
        ) as typeof stored;
      },
      query(stored) {
        if (!isAffected(stored)) return stored;
        const fresh = storeQuery(parseQuery(stored.sql), environment, after).stored;
        queries.push([object.name, fresh]);
        return noted(stored, fresh);
      },
    });
    if (isChanged) change.put(result);
  }
  for (const [name, stored] of queries) requireStillBinds(change, name, stored);
}

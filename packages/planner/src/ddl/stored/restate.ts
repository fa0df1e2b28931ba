/**
 * After a rename or a change of columns, stored SQL is bound under the old catalog and printed under the new. It must
 * then mean what it did, or the change is refused.
 */
import {
  type Catalog,
  type CatalogObject,
  dependenciesOf,
  EMPTY_SEARCH_PATH,
  oidsOf,
  type StoredSql,
  type TableColumn,
} from '@minisql/catalog';
import { parseExpression, parseQuery } from '@minisql/parser';
import type { Environment } from '../../environment.js';
import { describeObject } from '../drop/describe.js';
import { refused } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { type BoundExpression, bindOver, type Subject } from './binding.js';
import { storeBound } from './expressions.js';
import { bindsAlike, storeQuery, unlessRefused } from './queries.js';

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

/** A new name can capture a reference or make it ambiguous, and then aliases hide it. */
function restatedQuery({ sql }: StoredSql, before: Environment, after: Environment): StoredSql | null {
  for (const pinsAll of [false, true]) {
    const fresh = storeQuery(parseQuery(sql), before, after.catalog, pinsAll);
    if (bindsAlike(fresh, after)) return fresh.stored;
  }
  return null;
}

/** A view can be bound again only once those that it reads have been restated. */
function innermostFirst(objects: ReadonlySet<CatalogObject>, catalog: Catalog): CatalogObject[] {
  const visited = new Set<CatalogObject>();
  const ordered: CatalogObject[] = [];
  const visit = (object: CatalogObject | undefined): void => {
    if (!object || visited.has(object)) return;
    visited.add(object);
    for (const { oid } of dependenciesOf(object)) {
      const needed = catalog.object(oid);
      if (needed?.kind === 'view' || needed?.kind === 'domain' || needed?.kind === 'table') visit(needed);
    }
    if (objects.has(object)) ordered.push(object);
  };
  for (const object of objects) visit(object);
  return ordered;
}

/** `kind` says whether the objects have other names, or other columns. */
export function restateDependents(
  change: SchemaChange,
  before: Catalog,
  changed: readonly CatalogObject[],
  kind: 'names' | 'columns' = 'names',
): void {
  const oids = new Set(changed.flatMap(oidsOf));
  const environmentOf = (catalog: Catalog): Environment => ({
    ...change.environment,
    catalog,
    searchPath: EMPTY_SEARCH_PATH,
  });
  // An expression names the columns of its own table, so others matter to it only within a record.
  const isAffected = (stored: StoredSql, ownTable?: number): boolean =>
    stored.dependencies.some(({ oid }) => oids.has(oid) && oid !== ownTable);
  const dependents = new Set([...oids].flatMap((oid) => change.catalog.dependentsOf(oid)));
  for (const object of innermostFirst(dependents, change.catalog)) {
    const [old, now] = [environmentOf(before), environmentOf(change.catalog)];
    let isChanged = false;
    const noted = (stored: StoredSql, fresh: StoredSql | null): StoredSql => {
      if (!fresh)
        throw refused(
          `this change is not supported while ${describeObject(object, change)} relies on the object`,
        );
      isChanged ||= stored.sql !== fresh.sql;
      return fresh;
    };
    const result = restated(object, kind === 'names' ? before : change.catalog, {
      expression(stored, subject) {
        const ownTable = kind === 'columns' && 'table' in subject ? subject.table.oid : undefined;
        if (stored === null || !isAffected(stored, ownTable)) return stored;
        const bound = (environment: Environment): BoundExpression =>
          bindOver(parseExpression(stored.sql), subject, 'stored expressions', environment);
        const fresh = unlessRefused(() => storeBound(bound(kind === 'names' ? old : now), change.catalog));
        return noted(stored, fresh) as typeof stored;
      },
      query: (stored) => (isAffected(stored) ? noted(stored, restatedQuery(stored, old, now)) : stored),
    });
    if (isChanged) change.put(result);
  }
}

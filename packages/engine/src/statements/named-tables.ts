/** Statements that only name tables or their constraints: LOCK, SET CONSTRAINTS, VACUUM and its kin. */
import type { CatalogRelation } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import {
  type Lock,
  type Maintenance,
  parseQuery,
  type QualifiedName,
  quoteIdentifier,
  type SetConstraints,
} from '@minisql/parser';
import { builtins, planStatement } from '@minisql/planner/internal';
import { awaited, type Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from './environment.js';

const displayed = ({ schema, name }: QualifiedName): string => (schema === null ? name : `${schema}.${name}`);

/** Gives null for a system relation. */
export function requireRelation(
  { catalog, searchPath }: Session,
  name: QualifiedName,
): CatalogRelation | null {
  const relation = catalog.findRelation(name, searchPath);
  if (relation) return relation;
  if (builtins.relation(name.schema ?? 'pg_catalog', name.name)) return null;
  if (name.schema !== null && !catalog.findSchema(name.schema, searchPath)) {
    throw new SqlError(SqlState.invalidSchemaName, `schema "${name.schema}" does not exist`, {
      span: name.span,
    });
  }
  throw new SqlError(SqlState.undefinedTable, `relation "${displayed(name)}" does not exist`, {
    span: name.span,
  });
}

/** A view is locked along with the tables that it reads. */
function oidsToLock(session: Session, relation: CatalogRelation): number[] {
  if (relation.kind === 'table' && relation.materialized === null) return [relation.oid];
  if (relation.kind !== 'view')
    throw new SqlError(SqlState.wrongObjectType, `cannot lock relation "${relation.name}"`);
  const name = [session.catalog.schemaOf(relation).name, relation.name]
    .map((part) => quoteIdentifier(part))
    .join('.');
  const { tables } = planStatement(parseQuery(`SELECT FROM ${name}`), environmentOf(session));
  return [relation.oid, ...tables.map(({ table }) => table.oid)];
}

export function* lockTables(session: Session, { tables, mode, nowait }: Lock): Task {
  session.transactions.requireBlock('LOCK TABLE');
  const transaction = session.transactions.active;
  for (const name of tables) {
    // While it waits, the name may pass to another table.
    for (let locked: number | undefined; ; ) {
      const relation = requireRelation(session, name);
      if (relation === null || relation.oid === locked) break;
      for (const oid of oidsToLock(session, relation)) {
        if (nowait && !transaction.storage.tryLock(oid, mode)) {
          throw new SqlError(
            SqlState.lockNotAvailable,
            `could not obtain lock on relation "${relation.name}"`,
          );
        }
        yield* transaction.lockAndRefresh(oid, mode);
      }
      locked = relation.oid;
    }
  }
}

function constraintsNamed({ catalog, searchPath }: Session, name: QualifiedName): number[] {
  const named = catalog
    .named(name.name)
    .flatMap((object) =>
      object.kind === 'constraint' || (object.kind === 'trigger' && object.isConstraint) ? [object] : [],
    );
  for (const schema of catalog.schemasFor(name.schema, searchPath)) {
    const found = named.filter((object) => object.schema === schema.oid);
    if (found.some(({ deferrable }) => !deferrable)) {
      throw new SqlError(SqlState.wrongObjectType, `constraint "${name.name}" is not deferrable`);
    }
    if (found.length > 0) return found.map(({ oid }) => oid);
  }
  throw new SqlError(SqlState.undefinedObject, `constraint "${name.name}" does not exist`);
}

export function* setConstraints(session: Session, { names, deferred }: SetConstraints): Task {
  session.transactions.warnOutsideBlock('SET CONSTRAINTS');
  const constraints = names.length === 0 ? 'all' : names.flatMap((name) => constraintsNamed(session, name));
  yield* session.transactions.active.deferred.setMode(constraints, deferred);
}

function checkReindex(
  session: Session,
  { objectType, name, options }: Extract<Maintenance, { kind: 'reindex' }>,
): void {
  if (options.some((option) => option.name === 'concurrently'))
    session.transactions.forbidBlock('REINDEX CONCURRENTLY');
  if (objectType === 'index' || objectType === 'table') {
    const relation = requireRelation(session, name);
    if (relation === null || relation.kind === objectType) return;
    throw new SqlError(
      SqlState.wrongObjectType,
      `"${name.name}" is not ${objectType === 'index' ? 'an index' : 'a table'}`,
    );
  }
  session.transactions.forbidBlock(`REINDEX ${objectType.toUpperCase()}`);
  if (objectType === 'schema' && !session.catalog.findSchema(name.name, session.searchPath))
    throw new SqlError(SqlState.invalidSchemaName, `schema "${name.name}" does not exist`);
}

/** Storage reclaims space and samples its statistics by itself, so most of these only check their names. */
export function* maintain(session: Session, statement: Maintenance): Task {
  if (statement.kind === 'checkpoint') {
    yield* awaited(session.engine.store.checkpoint());
  } else if (statement.kind === 'reindex') {
    checkReindex(session, statement);
  } else {
    if (statement.kind === 'vacuum') session.transactions.forbidBlock('VACUUM');
    for (const { name, columns } of statement.targets) {
      const relation = requireRelation(session, name);
      const missing =
        relation?.kind === 'table' &&
        columns.find((column) => !relation.columns.some((each) => each.name === column));
      if (missing)
        throw new SqlError(
          SqlState.undefinedColumn,
          `column "${missing}" of relation "${name.name}" does not exist`,
        );
    }
  }
}

import type { Catalog, Table } from '@minisql/catalog';
import { SqlError } from '@minisql/errors';
import { parseStatements, type Statement } from '@minisql/parser';
import {
  type DdlContext,
  type DdlPlan,
  type DdlStatement,
  ddlTag,
  planDdl,
  planDiscardTemporary,
  planOnCommit,
  type SchemaLock,
} from '@minisql/planner/internal';
import type { Task, Value } from '@minisql/types';
import type { SchemaHost } from './host.js';
import { adoptCatalog } from './reconcile.js';

export type DdlResult = Readonly<{ tag: string; rowCount: number | null }>;

type Rows = readonly (readonly Value[])[];

function attempt(
  host: SchemaHost,
  locks: SchemaLock[],
  plan: (context: DdlContext) => DdlPlan,
): DdlPlan | SqlError {
  try {
    return plan({
      environment: host.environment(),
      databaseName: host.databaseName,
      inTransactionBlock: host.inTransactionBlock,
      allocateOid: () => host.allocateOid(),
      describePrepared: (name) => host.describePrepared(name),
      hasPendingChecks: (table) => host.hasPendingChecks(table),
      isInUse: (table) => host.isInUse(table),
      needLock: (lock) => locks.push(lock),
    });
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
}

/** A plan, or a refusal, counts only if the catalog is still the same once all its locks are held. */
function* planUnderLocks(host: SchemaHost, plan: (context: DdlContext) => DdlPlan): Task<DdlPlan> {
  for (;;) {
    const { catalog } = host;
    const locks: SchemaLock[] = [];
    const outcome = attempt(host, locks, plan);
    // Two statements that each held a weaker lock while asking for this one would deadlock.
    const exclusive = new Set(locks.filter(({ mode }) => mode === 'access exclusive').map(({ key }) => key));
    for (const { key, mode } of locks) {
      yield* host.lock(key, exclusive.has(key) ? 'access exclusive' : mode);
      if (host.catalog !== catalog) break;
    }
    if (host.catalog !== catalog) continue;
    if (outcome instanceof SqlError) throw outcome;
    return outcome;
  }
}

/** Runs SQL that the planner wrote. A place in it would mean nothing to the user. */
function* runInternal(host: SchemaHost, statement: Statement): Task<Rows> {
  try {
    return (yield* host.run(statement, true)).rows;
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    throw Object.assign(error, {
      span: undefined,
      position: undefined,
      line: undefined,
      lineColumn: undefined,
    });
  }
}

function* verify(host: SchemaHost, { table, sql, violation }: DdlPlan['verifications'][number]): Task {
  const actual = host.catalog.get('table', table.oid);
  host.catalog = host.catalog.with([table]);
  const [row] = yield* runInternal(host, parseStatements(sql)[0]);
  if (row) throw violation(row);
  host.catalog = host.catalog.with([actual]);
}

/** Gives the number of rows that a query put into a table. */
function* carryOut(
  host: SchemaHost,
  { catalog, rewritten, planRewrite, contents, restarts, verifications, notices }: DdlPlan,
): Task<number> {
  for (const { message, code, detail } of notices) host.notice(message, code, detail);
  let planned = host.catalog;
  // While SQL runs, the host's catalog may take in other commits, so only the differences are applied.
  const advanceTo = (next: Catalog): Catalog => {
    const advanced = host.catalog === planned ? next : host.catalog.apply(next.changesSince(planned));
    planned = next;
    return advanced;
  };
  const isEmpty = ({ storageId }: Readonly<{ storageId: number }>): boolean =>
    host.store.table(storageId).rowCount === 0;

  const beginnings = { restarts, rows: new Map<number, Rows>() };
  let rowCount = 0;
  for (const { table, query, counted, convert } of contents) {
    const rows = counted ? (yield* host.run(query, false)).rows : yield* runInternal(host, query);
    beginnings.rows.set(table.storageId, convert ? rows.map(convert) : rows);
    rowCount += rows.length;
  }
  if (!rewritten.every(isEmpty)) {
    const rewrite = planRewrite();
    const copies = rewrite.copies.filter(({ source }) => !isEmpty(source));
    yield* adoptCatalog(host, advanceTo(rewrite.catalog), beginnings);
    for (const { sql } of copies) yield* runInternal(host, parseStatements(sql)[0]);
  }
  yield* adoptCatalog(host, advanceTo(catalog), beginnings);
  for (const verification of verifications) {
    if (!isEmpty(verification.table)) yield* verify(host, verification);
  }
  return rowCount;
}

export function* executeDdl(statement: DdlStatement, host: SchemaHost): Task<DdlResult> {
  const makePlan = (context: DdlContext): DdlPlan => planDdl(statement, context);
  let plan = yield* planUnderLocks(host, makePlan);
  if (plan.truncated.length > 0) {
    const { catalog } = host;
    yield* host.fireTruncateTriggers(plan.truncated, 'before');
    if (host.catalog !== catalog) plan = yield* planUnderLocks(host, makePlan);
  }
  const rowCount = yield* carryOut(host, plan);
  if (plan.truncated.length > 0) yield* host.fireTruncateTriggers(plan.truncated, 'after');
  return plan.contents.some(({ counted }) => counted)
    ? { tag: `SELECT ${rowCount}`, rowCount }
    : { tag: ddlTag(statement), rowCount: null };
}

function* carryOutQuietly(host: SchemaHost, plan: (context: DdlContext) => DdlPlan): Task {
  yield* carryOut(host, { ...(yield* planUnderLocks(host, plan)), notices: [] });
}

/** Applies the ON COMMIT clauses of the connection's temporary tables. */
export function* beforeCommit(host: SchemaHost): Task {
  const { catalog } = host;
  const schema = catalog.findSchema(host.environment().searchPath.temporary);
  if (!schema) return;
  const tables = catalog
    .contentsOf(schema)
    .filter((object): object is Table => object.kind === 'table' && object.onCommit !== 'preserve');
  const isWronglyReferenced = (table: Table): boolean =>
    catalog.foreignKeysTo(table).some((key) => catalog.get('table', key.table).onCommit === 'preserve');
  const due = tables.filter(
    (table) =>
      table.onCommit === 'drop' ||
      host.store.table(table.storageId).rowCount > 0 ||
      isWronglyReferenced(table),
  );
  if (due.length > 0) yield* carryOutQuietly(host, (context) => planOnCommit(due, context));
}

export function* dropTemporaryObjects(host: SchemaHost): Task {
  yield* carryOutQuietly(host, planDiscardTemporary);
}

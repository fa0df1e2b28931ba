/** DECLARE, FETCH, MOVE and CLOSE. */

import type { Table } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { CloseCursor, DeclareCursor, Fetch, Query } from '@minisql/parser';
import { type PlannedStatement, planCursor } from '@minisql/planner/internal';
import type { Snapshot } from '@minisql/storage';
import { type Integer, recordOf, type SqlType, type Task, type Value } from '@minisql/types';
import type { Session } from '../session/session.js';
import { SuspendedTask } from '../session/suspended-task.js';
import { Outcome, type ResultColumn } from './outcome.js';
import { type Parameters, typedParameters } from './parameters.js';
import { CachedPlan } from './plans.js';
import { lockedPlan, runPlan } from './run-plan.js';

export type Movement = Pick<Fetch, 'direction' | 'count'>;
export type CursorOptions = Pick<DeclareCursor, 'name' | 'scroll' | 'hold'>;

const lastPlans = new WeakMap<Query, CachedPlan>();

/** A query that runs as far as its rows are fetched. It keeps them, unless it is NO SCROLL. */
export class Cursor {
  readonly rowType: SqlType;
  readonly creationTime: Integer;
  /** Whether the transaction that declared it has committed. */
  isCommitted = false;
  readonly #outcome = new Outcome();
  readonly #task: SuspendedTask;
  /** The number of the current row, from 1. It is 0 before the first, and one more than the last after it. */
  #position = 0;
  #droppedCount = 0;
  #hasFailed = false;
  /** A function that its query calls may try to fetch from it, or to close it. */
  isRunning = false;

  constructor(
    private readonly session: Session,
    readonly options: CursorOptions,
    readonly sql: string,
    readonly columns: readonly ResultColumn[],
    produce: (outcome: Outcome) => Task,
    private readonly snapshot: Snapshot | null,
    private readonly tables: PlannedStatement['tables'] = [],
    /** The tables whose row ids follow the columns in each row. */
    private readonly updatable: readonly Table[] = [],
  ) {
    this.rowType = recordOf(columns);
    this.creationTime = session.statementTime;
    this.#task = new SuspendedTask(produce(this.#outcome), session.routines);
  }

  get isHeld(): boolean {
    return this.options.hold;
  }

  /** Once its transaction has committed, it holds all its rows. */
  reads(oid: number): boolean {
    return !this.isCommitted && this.tables.some(({ table }) => table.oid === oid);
  }

  lose(): void {
    this.#task.abandon();
    this.snapshot?.release();
    this.session.transactions.current?.untrack(this);
    if (this.session.cursors.get(this.options.name) === this) this.session.cursors.delete(this.options.name);
  }

  readToEnd(): Task {
    return this.#readUpTo(Infinity);
  }

  /** Makes it a held cursor whose transaction has already committed, so that a rollback too leaves it. */
  *outlastTransaction(): Task {
    yield* this.readToEnd();
    this.session.transactions.active.untrack(this);
    this.isCommitted = true;
  }

  *fetch(movement: Movement): Task<Value[][]> {
    const rows = yield* this.#move(movement);
    return this.updatable.length === 0 ? rows : rows.map((row) => row.slice(0, this.columns.length));
  }

  /** The id that the current row had in a table when the cursor read it. */
  rowIdIn({ oid, name }: Table): number {
    const invalid = (problem: string): SqlError =>
      new SqlError(SqlState.invalidCursorState, `cursor "${this.options.name}" ${problem}`);
    if (this.isCommitted) throw invalid('is held from a previous transaction');
    const position = this.updatable.findIndex((table) => table.oid === oid);
    if (position < 0 || position !== this.updatable.findLastIndex((table) => table.oid === oid))
      throw invalid(`is not a simply updatable scan of table "${name}"`);
    const [row] = this.#between(this.#position, this.#position);
    if (!row) throw invalid('is not positioned on a row');
    return row[this.columns.length + position] as number;
  }

  *#move({ direction, count: written }: Movement): Task<Value[][]> {
    if (this.#hasFailed || this.isRunning)
      throw new SqlError(
        SqlState.objectNotInPrerequisiteState,
        `portal "${this.options.name}" cannot be run`,
      );
    const count = written === 'all' ? Infinity : written;
    if (direction === 'absolute' && count < 0) {
      yield* this.readToEnd();
      this.#position = this.#knownCount + 1;
      return yield* this.#jumpTo(this.#position + count);
    }
    if (direction === 'absolute') return yield* this.#jumpTo(count);
    if (direction === 'relative' || count === 0) return yield* this.#jumpTo(this.#position + count);
    return yield* this.#step(direction === 'forward' ? count : -count);
  }

  get #knownCount(): number {
    return this.#droppedCount + this.#outcome.rows.length;
  }

  *#readUpTo(rowNumber: number): Task {
    this.isRunning = true;
    try {
      yield* this.#task.advance(() => this.#knownCount >= rowNumber);
    } catch (error) {
      this.#hasFailed = true;
      throw error;
    } finally {
      this.isRunning = false;
    }
  }

  #checkCanScroll(): void {
    if (this.options.scroll !== false) return;
    throw new SqlError(SqlState.objectNotInPrerequisiteState, 'cursor can only scan forward', {
      hint: 'Declare it with SCROLL option to enable backward scan.',
    });
  }

  /** The rows with these numbers, of those that exist. */
  #between(first: number, last: number): Value[][] {
    return this.#outcome.rows.slice(
      Math.max(first, 1) - 1 - this.#droppedCount,
      Math.max(last - this.#droppedCount, 0),
    );
  }

  *#moveTo(target: number): Task {
    yield* this.#readUpTo(target);
    this.#position = Math.min(Math.max(target, 0), this.#knownCount + 1);
  }

  *#jumpTo(target: number): Task<Value[][]> {
    if (target <= this.#position && this.#position > 0) this.#checkCanScroll();
    yield* this.#moveTo(target);
    return this.#between(target, target);
  }

  *#step(count: number): Task<Value[][]> {
    const start = this.#position;
    if (count < 0) this.#checkCanScroll();
    yield* this.#moveTo(start + count);
    if (count < 0) return this.#between(start + count, start - 1).reverse();
    const rows = this.#between(start + 1, start + count);
    const passedCount = Math.max(Math.min(this.#position - 1, this.#knownCount) - this.#droppedCount, 0);
    if (this.options.scroll === false && 2 * passedCount >= this.#outcome.rows.length) {
      this.#outcome.rows.splice(0, passedCount);
      this.#droppedCount += passedCount;
    }
    return rows;
  }
}

export function findCursor(session: Session, name: string): Cursor {
  const cursor = session.cursors.get(name);
  if (cursor) return cursor;
  throw new SqlError(SqlState.invalidCursorName, `cursor "${name}" does not exist`);
}

/** For WHERE CURRENT OF: the version of the cursor's row that the transaction sees now, or -1. */
export function currentRowOf(session: Session, name: string, table: Table): number {
  let rowId = findCursor(session, name).rowIdIn(table);
  const stored = session.engine.store.table(table.storageId);
  const snapshot = session.transactions.active.storage.snapshot();
  while (rowId >= 0 && !stored.isVisible(rowId, snapshot)) rowId = stored.successorOf(rowId);
  snapshot.release();
  return rowId;
}

function checkNameFree(session: Session, name: string): void {
  if (session.cursors.has(name))
    throw new SqlError(SqlState.duplicateCursor, `cursor "${name}" already exists`);
}

function register(session: Session, cursor: Cursor): void {
  session.cursors.set(cursor.options.name, cursor);
  session.transactions.active.track(cursor);
}

/** A routine opens the same cursor many times. */
function cursorPlanOf(session: Session, query: Query, parameters: Parameters): CachedPlan {
  const known = lastPlans.get(query);
  if (known?.isReusable && known.holdsFor(session, parameters)) return known;
  const plan = new CachedPlan(session, parameters, (environment) => planCursor(query, environment));
  lastPlans.set(query, plan);
  return plan;
}

export function* declareCursor(
  session: Session,
  statement: DeclareCursor,
  sql: string,
  parameters: Parameters,
): Task {
  const { name, scroll, hold } = statement;
  if (statement.binary) throw notSupported('a BINARY cursor');
  if (!hold) session.transactions.requireBlock('DECLARE CURSOR');
  const plan = yield* lockedPlan(session, () => cursorPlanOf(session, statement.query, parameters));
  const { updatable } = plan.planned as ReturnType<typeof planCursor>;
  if (plan.planned.tables.some(({ mode }) => mode === 'write'))
    throw notSupported('a cursor over a statement that writes');
  if (!plan.onlyReads && (hold || scroll))
    throw notSupported(`a cursor ${hold ? 'WITH HOLD' : 'with SCROLL'} that locks rows`);
  checkNameFree(session, name);
  const { parameterTypes: types } = plan.planned;
  const fixed = typedParameters(types, [...parameters.valuesFor(types, session.context)]);
  const snapshot = session.transactions.active.storage.snapshot();
  const produce = (outcome: Outcome): Task => runPlan(session, plan, fixed, outcome, { snapshot });
  const settled = { name, hold, scroll: plan.onlyReads ? scroll : false };
  const columns = plan.columns?.slice(0, plan.columns.length - updatable.length) ?? [];
  register(
    session,
    new Cursor(session, settled, sql, columns, produce, snapshot, plan.planned.tables, updatable),
  );
}

/** For a routine's statement that has had to run to its end. */
export function openCursorOverRows(
  session: Session,
  options: CursorOptions,
  columns: readonly ResultColumn[],
  rows: Value[][],
): void {
  checkNameFree(session, options.name);
  function* produce(outcome: Outcome): Task {
    outcome.giveRows(columns, rows);
    yield;
  }
  register(session, new Cursor(session, options, '', columns, produce, null));
}

export function* fetchFromCursor(session: Session, statement: Fetch, outcome: Outcome): Task {
  const cursor = findCursor(session, statement.cursor);
  const rows = yield* cursor.fetch(statement);
  if (!statement.move) outcome.giveRows(cursor.columns, rows);
  outcome.finishCounted(statement.move ? 'MOVE' : 'FETCH', rows.length);
}

/** Gives the command's tag. */
export function closeCursor(session: Session, { name }: Pick<CloseCursor, 'name'>): string {
  for (const cursor of name === null ? session.cursors.values() : [findCursor(session, name)]) {
    if (cursor.isRunning)
      throw new SqlError(SqlState.invalidCursorState, `cannot drop active portal "${cursor.options.name}"`);
    cursor.lose();
  }
  return name === null ? 'CLOSE CURSOR ALL' : 'CLOSE CURSOR';
}

/** Writes one table's rows for one statement, and holds each to the table's constraints. */
import { SqlError, SqlState } from '@minisql/errors';
import type { BoundIndex, OnConflict, TableRules } from '@minisql/planner/internal';
import type { Duplicate, RowLockMode, RowObstacle, Table as StoredTable } from '@minisql/storage';
import type { Task, Value } from '@minisql/types';
import type { Execution } from '../execution.js';
import type { ForeignKeyGuard } from './foreign-keys.js';
import { newerVersion, readsCommitted, serializationFailure } from './row-locks.js';
import { type PreparedTrigger, TriggerSet, type WriteShape } from './triggers.js';
import { checkViolation, notNullViolation, uniqueViolation } from './violations.js';

type Row = Value[];

/** Gives the values of some expressions for a row. */
export type RowFunction = (execution: Execution, row: readonly Value[]) => Task<Value[]>;

/** What is worked out once for a table, and holds while the catalog is the same. */
export interface WriteRules extends TableRules {
  readonly notNull: readonly number[];
  /** Gives the whole row, with its generated columns. */
  readonly generate: RowFunction | null;
  readonly check: RowFunction | null;
  readonly references: readonly ForeignKeyGuard[];
  readonly referencedBy: readonly ForeignKeyGuard[];
  readonly deferrableIndexes: readonly BoundIndex[];
  readonly triggers: readonly PreparedTrigger[];
}

/**
 * The row as written, or null if nothing was. A number is the id of a newer version to try instead, or -1
 * if another transaction has deleted the row.
 */
export type WriteOutcome = Row | number | null;

function affectedTwice(command: string): SqlError {
  const hint = 'Ensure that no two rows of the source match the same row of the target.';
  return new SqlError(SqlState.cardinalityViolation, `${command} command cannot affect row a second time`, {
    hint,
  });
}

export class TableWriter {
  readonly triggers: TriggerSet | null;
  readonly #table: StoredTable;

  constructor(
    private readonly execution: Execution,
    private readonly rules: WriteRules,
    private readonly isMerge: boolean,
    shape: WriteShape,
  ) {
    this.triggers =
      rules.triggers.length > 0 ? new TriggerSet(execution, rules.table, rules.triggers, shape) : null;
    this.#table = execution.host.storedTable(rules.table);
  }

  /**
   * `insert`, `update` and `delete` for the usual case, where nothing has to be run or waited for. Each gives
   * the row as written, or else `undefined` and has changed nothing.
   */
  tryInsert(row: Row): Row | undefined {
    if (!this.#isPlain) return undefined;
    this.#requireNotNull(row);
    const rowId = this.#table.insert(this.execution.snapshot, row);
    if (typeof rowId !== 'number') return undefined;
    this.#written(rowId, row, null);
    return row;
  }

  tryUpdate(rowId: number, old: Row, row: Row): Row | undefined {
    if (!this.#isPlain || this.#table.checkRow(this.execution.snapshot, rowId, 'noKeyUpdate') !== null)
      return undefined;
    this.#requireNotNull(row);
    const successor = this.#replace(rowId, old, row);
    if (typeof successor !== 'number') return undefined;
    this.#written(successor, row, old);
    return row;
  }

  tryDelete(rowId: number, old: Row): Row | undefined {
    if (this.triggers !== null || this.#table.delete(this.execution.snapshot, rowId) !== null)
      return undefined;
    this.#deleted(old);
    return old;
  }

  /** With `onConflict`, a number is the id of the row in the way, which is then locked for its update. */
  *insert(row: Row, onConflict?: OnConflict): Task<WriteOutcome> {
    const { execution, rules, triggers } = this;
    if (triggers && !(yield* this.#offer(triggers, null, row))) return null;
    if (rules.generate || rules.check) yield* this.#complete(row);
    else this.#requireNotNull(row);
    for (;;) {
      const conflict = onConflict ? this.#findConflict(row, onConflict) : null;
      const outcome = conflict ?? this.#table.insert(execution.snapshot, row);
      if (typeof outcome === 'number') {
        this.#written(outcome, row, null);
        if (triggers) yield* triggers.afterRow('insert', null, row);
        return row;
      }
      if (outcome.holder) {
        yield* execution.host.transaction.waitFor(outcome.holder);
      } else if (!conflict || !onConflict) {
        throw this.#duplicate(outcome, row);
      } else if (yield* this.#claim(conflict, onConflict)) {
        return onConflict.update ? conflict.rowId : null;
      }
    }
  }

  *update(rowId: number, old: Row, row: Row): Task<WriteOutcome> {
    const { execution, rules, triggers } = this;
    // A row that is about to be replaced by a newer version must not fail a constraint on stale values.
    const earlier = this.#table.checkRow(execution.snapshot, rowId, 'noKeyUpdate');
    const settled = earlier === null ? undefined : yield* this.#settle(rowId, 'noKeyUpdate');
    if (settled !== undefined) return settled;
    if (triggers?.hasBeforeRow('update')) {
      if (!(yield* this.#holding(rowId, 'noKeyUpdate', this.#offer(triggers, old, row)))) return null;
    }
    if (rules.generate || rules.check) yield* this.#complete(row);
    else this.#requireNotNull(row);
    for (;;) {
      const outcome = this.#replace(rowId, old, row);
      if (typeof outcome === 'number') {
        this.#written(outcome, row, old);
        if (triggers) yield* triggers.afterRow('update', old, row);
        return row;
      }
      if (outcome.kind !== 'duplicate' && outcome.kind !== 'busy') return this.#missed(outcome);
      if (!outcome.holder) throw this.#duplicate(outcome as Duplicate, row);
      yield* execution.host.transaction.waitFor(outcome.holder);
    }
  }

  *delete(rowId: number, old: Row): Task<WriteOutcome> {
    const { execution, triggers } = this;
    if (triggers?.hasBeforeRow('delete')) {
      const settled = yield* this.#settle(rowId, 'update');
      if (settled !== undefined) return settled;
      if (!(yield* this.#holding(rowId, 'update', triggers.forRow('before', 'delete', old, null))))
        return null;
    }
    for (;;) {
      const obstacle = this.#table.delete(execution.snapshot, rowId);
      if (obstacle === null) break;
      if (obstacle.kind !== 'busy') return this.#missed(obstacle);
      yield* execution.host.transaction.waitFor(obstacle.holder);
    }
    this.#deleted(old);
    if (triggers) yield* triggers.afterRow('delete', old, null);
    return old;
  }

  /** Lets BEFORE triggers change a row in place. Gives false if one of them turns it down. */
  *#offer(triggers: TriggerSet, old: Row | null, row: Row): Task<boolean> {
    const { generated } = this.rules;
    const proposed = row.map((value, position) => (generated[position] ? null : value));
    const result = yield* triggers.forRow('before', old ? 'update' : 'insert', old, proposed);
    if (result === null) return false;
    for (let position = 0; position < row.length; position++) row[position] = result[position];
    return true;
  }

  /**
   * Runs a row's BEFORE triggers. They must fire once, for the version that is then written, so the row is
   * locked before they first let another session run. Most never do, which saves the lock.
   */
  *#holding<Result>(rowId: number, mode: RowLockMode, triggers: Task<Result>): Task<Result> {
    let step = triggers.next();
    if (!step.done) this.#table.lockRow(this.execution.snapshot, rowId, mode);
    while (!step.done) {
      try {
        yield step.value;
      } catch (error) {
        step = triggers.throw(error);
        continue;
      }
      step = triggers.next();
    }
    return step.value;
  }

  /** Waits until a row can be changed, and then gives `undefined`, or until it is known that it cannot. */
  *#settle(rowId: number, mode: RowLockMode): Task<WriteOutcome | undefined> {
    const { host, snapshot } = this.execution;
    for (;;) {
      const obstacle = this.#table.checkRow(snapshot, rowId, mode);
      if (obstacle?.kind !== 'busy') return obstacle === null ? undefined : this.#missed(obstacle);
      yield* host.transaction.waitFor(obstacle.holder);
    }
  }

  #missed(obstacle: Exclude<RowObstacle, { kind: 'busy' }>): WriteOutcome {
    if (obstacle.kind !== 'selfChanged') return newerVersion(obstacle, this.execution);
    if (!obstacle.sameCommand) {
      const message =
        'tuple to be updated was already modified by an operation triggered by the current command';
      throw new SqlError(SqlState.triggeredDataChangeViolation, message);
    }
    if (this.isMerge) throw affectedTwice('MERGE');
    return null;
  }

  #requireNotNull(row: Row): void {
    for (const position of this.rules.notNull) {
      if (row[position] === null) throw notNullViolation(this.rules, position, row, this.execution.context);
    }
  }

  /** Fills in the generated columns, in place, and then tests the row. */
  *#complete(row: Row): Task {
    const { execution, rules } = this;
    if (rules.generate) row.splice(0, row.length, ...(yield* rules.generate(execution, row)));
    this.#requireNotNull(row);
    const failed = rules.check ? (yield* rules.check(execution, row)).indexOf(false) : -1;
    if (failed >= 0) throw checkViolation(rules, rules.checks[failed].name, row, execution.context);
  }

  #findConflict(row: Row, { arbiters }: OnConflict): Duplicate | null {
    for (const { oid } of arbiters) {
      const conflict = this.#table.index(oid).findConflict(this.execution.host.transaction, row);
      if (conflict) return conflict;
    }
    return null;
  }

  /** Makes sure of a conflicting row. Gives false if it changed meanwhile, so that the insert starts over. */
  *#claim({ index, rowId }: Duplicate, { update }: OnConflict): Task<boolean> {
    const { execution } = this;
    const { snapshot, host } = execution;
    // Learning that the key is taken is a read, which the commit must check like any other.
    if (host.transaction.isolation === 'serializable') index.findUnique(snapshot, ...index.keyOf(rowId));
    const isSeen = this.#table.isVisible(rowId, snapshot);
    const isOurs = this.#table.createdStamp(rowId) < 0;
    if (!isSeen && isOurs && update) throw affectedTwice('ON CONFLICT DO UPDATE');
    if (!isSeen && !isOurs && !readsCommitted(execution)) throw serializationFailure('update');
    const obstacle = update ? this.#table.lockRow(snapshot, rowId, 'noKeyUpdate') : null;
    if (obstacle?.kind === 'busy') yield* host.transaction.waitFor(obstacle.holder);
    return obstacle === null;
  }

  /** Equal keys can be written differently, and it is the new `row`'s that is shown. */
  #duplicate({ index, rowId }: Duplicate, row?: Row): SqlError {
    const bound = this.rules.indexes.find((each) => each.index.oid === index.id);
    // An index that another transaction is creating has no entry in this one's catalog.
    if (!bound) return serializationFailure('update');
    const key = index.keyOf(rowId).map((stored, position) => {
      const expr = bound.keys[position];
      return row && expr.kind === 'column' ? row[this.rules.columns.indexOf(expr.column)] : stored;
    });
    return uniqueViolation(this.rules.table, bound, key, this.execution.context);
  }

  get #isPlain(): boolean {
    return this.triggers === null && this.rules.generate === null && this.rules.check === null;
  }

  #replace(rowId: number, old: Row, row: Row): number | Duplicate | RowObstacle {
    const { mayOverwrite, snapshot } = this.execution;
    return mayOverwrite && this.#table.overwrite(snapshot, rowId, old, row)
      ? rowId
      : this.#table.update(snapshot, rowId, row);
  }

  #deleted(old: Row): void {
    for (const guard of this.rules.referencedBy) guard.parentChanged(old, null, this.execution);
    this.execution.work += 20;
  }

  #written(rowId: number, row: Row, old: Row | null): void {
    const { execution, rules } = this;
    if (old) {
      for (const guard of rules.referencedBy) guard.parentChanged(old, row, execution);
    }
    for (const guard of rules.references) guard.childWritten(row, old, execution);
    for (const { index } of rules.deferrableIndexes) {
      // Of two rows with one key, only the later is checked again. Otherwise their writers would deadlock.
      if (this.#table.index(index.oid).recheck(execution.host.transaction, rowId) === null) continue;
      const constraint = execution.context.catalog.get('constraint', index.constraint ?? 0);
      execution.enqueue({
        constraint,
        table: rules.table.oid,
        run: () => this.#recheckUnique(index.oid, rowId),
      });
    }
    execution.work += 20;
  }

  *#recheckUnique(index: number, rowId: number): Task {
    const { host, context } = this.execution;
    while (context.catalog.object(index)) {
      const duplicate = this.#table.index(index).recheck(host.transaction, rowId);
      if (duplicate === null) return;
      if (!duplicate.holder) throw this.#duplicate(duplicate);
      yield* host.transaction.waitFor(duplicate.holder);
    }
  }
}

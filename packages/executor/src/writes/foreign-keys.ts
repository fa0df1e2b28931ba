/**
 * Keeps a foreign key true. Every check asks the same question of a key, whichever side was written: is
 * there a parent with it, or else no child? A check may therefore run at any later time, however the rows
 * have changed since.
 */
import { type Catalog, columnNumbered, columnPosition, type ForeignKey, type Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { ReferentialStep } from '@minisql/planner/internal';
import { baseType, compareValues, findCast, type Task, type Value } from '@minisql/types';
import type { Execution } from '../execution.js';
import { readsCommitted, serializationFailure } from './row-locks.js';
import { shownValues, tableFields } from './violations.js';

type Row = readonly Value[];

/** Runs one of a foreign key's statements, and gives how many rows it found. */
export type StepRunner = (
  key: ForeignKey,
  step: ReferentialStep,
  parameters: Row,
  execution: Execution,
) => Task<number>;

const valuesAt = (positions: readonly number[], row: Row): Row => positions.map((position) => row[position]);

function isSameKey(left: Row, right: Row): boolean {
  return left.every((value, index) => {
    const other = right[index];
    return value === null || other === null ? value === other : compareValues(value, other) === 0;
  });
}

export class ForeignKeyGuard {
  readonly parent: Table;
  readonly child: Table;
  readonly #childPositions: readonly number[];
  readonly #parentPositions: readonly number[];
  /** The child's columns in the order of the parent's index, if their values can be sought there as they are. */
  readonly #probePositions: readonly number[] | null;

  constructor(
    readonly key: ForeignKey,
    catalog: Catalog,
    private readonly runStep: StepRunner,
  ) {
    const [parent, child] = [catalog.get('table', key.referencedTable), catalog.get('table', key.table)];
    [this.parent, this.child] = [parent, child];
    this.#childPositions = key.columns.map((number) => columnPosition(child, number));
    this.#parentPositions = key.referencedColumns.map((number) => columnPosition(parent, number));
    const isHeldAlike = this.#childPositions.every((position, index) => {
      const from = baseType(catalog.type(child.columns[position].type));
      const to = baseType(catalog.type(parent.columns[this.#parentPositions[index]].type));
      const cast = findCast(from, to);
      return !to.comparisonKey && (from.oid === to.oid || (cast !== undefined && !cast.convert));
    });
    const indexKeys = catalog.get('index', key.referencedIndex).keys;
    const probes = indexKeys.map(
      ({ column }) => this.#childPositions[key.referencedColumns.indexOf(column ?? 0)],
    );
    this.#probePositions = isHeldAlike ? probes : null;
  }

  childWritten(row: Row, old: Row | null, execution: Execution): void {
    const values = valuesAt(this.#childPositions, row);
    if (old && isSameKey(values, valuesAt(this.#childPositions, old))) return;
    if (values.includes(null)) {
      if (this.key.match === 'simple' || values.every((value) => value === null)) return;
      this.#later(execution, this.child, true, () => {
        throw this.#orphan('MATCH FULL does not allow mixing of null and nonnull key values.', execution);
      });
    } else if (!this.#locksParentNow(row, execution)) {
      this.#later(execution, this.child, true, (key, running) => this.#checkChildKey(key, values, running));
    }
  }

  /** `row` is null for a deletion. */
  parentChanged(old: Row, row: Row | null, execution: Execution): void {
    const values = valuesAt(this.#parentPositions, old);
    const replacement = row && valuesAt(this.#parentPositions, row);
    if (values.includes(null) || (replacement && isSameKey(values, replacement))) return;
    const action = row ? this.key.onUpdate : this.key.onDelete;
    this.#later(execution, this.parent, action === 'noAction', (key, running) =>
      this.#act(key, action, values, replacement, running),
    );
  }

  /** The usual case, which needs no statement and no queue: the parent is there and nobody is changing it. */
  #locksParentNow(row: Row, { host, snapshot }: Execution): boolean {
    if (!this.#probePositions || host.deferred.isDeferred(this.key)) return false;
    if (!host.transaction.tryLock(this.parent.oid, 'row share')) return false;
    const parent = host.storedTable(this.parent);
    if (parent.isDropped) return false;
    const index = parent.index(this.key.referencedIndex);
    const key = valuesAt(this.#probePositions, row);
    const rowId = key.length === 1 ? index.findOne(snapshot, key[0]) : index.findUnique(snapshot, ...key);
    return rowId >= 0 && parent.lockRow(snapshot, rowId, 'keyShare') === null;
  }

  #later(
    execution: Execution,
    table: Table,
    canWait: boolean,
    work: (key: ForeignKey, running: Execution) => Task,
  ): void {
    const { oid } = this.key;
    execution.enqueue({
      constraint: canWait ? this.key : null,
      table: table.oid,
      // A cascade's checks move to the queue of the statement that began it, so further ones must go there.
      *run(running) {
        const current = running.context.catalog.object(oid);
        if (current) yield* work(current as ForeignKey, running);
      },
    });
  }

  *#checkChildKey(key: ForeignKey, values: Row, execution: Execution): Task {
    if ((yield* this.runStep(key, 'parentOfChild', values, execution)) > 0) return;
    if ((yield* this.runStep(key, 'siblingOfChild', values, execution)) === 0) return;
    throw this.#orphan(
      `${this.#describe(this.child, key.columns, values, execution)} is not present in table "${this.parent.name}".`,
      execution,
    );
  }

  *#act(
    key: ForeignKey,
    action: ForeignKey['onDelete'],
    values: Row,
    replacement: Row | null,
    execution: Execution,
  ): Task {
    if (action === 'cascade') {
      yield* this.runStep(
        key,
        replacement ? 'cascadeUpdate' : 'cascadeDelete',
        [...values, ...(replacement ?? [])],
        execution,
      );
      return yield* this.#requireAllReached(key, values, execution);
    }
    if (action === 'setNull' || action === 'setDefault') {
      yield* this.runStep(key, `${action}On${replacement ? 'Update' : 'Delete'}`, values, execution);
      // A default that is the old key changes nothing, and so must be checked like NO ACTION.
      if (action === 'setNull') return yield* this.#requireAllReached(key, values, execution);
    }
    if ((yield* this.runStep(key, 'child', values, execution)) === 0) return;
    if (action !== 'restrict' && (yield* this.runStep(key, 'parent', values, execution)) > 0) return;
    const { parent, child } = this;
    const constraint = `foreign key constraint "${key.name}" on table "${child.name}"`;
    const message = `update or delete on table "${parent.name}" violates ${constraint}`;
    const referenced = this.#describe(parent, key.referencedColumns, values, execution);
    const detail = `${referenced} is still referenced from table "${child.name}".`;
    throw this.#violation(message, detail, execution);
  }

  /** An action changes only the children that its snapshot sees, and above READ COMMITTED there may be more. */
  *#requireAllReached(key: ForeignKey, values: Row, execution: Execution): Task {
    if (!readsCommitted(execution) && (yield* this.runStep(key, 'child', values, execution)) > 0)
      throw serializationFailure('update');
  }

  #describe(table: Table, numbers: readonly number[], values: Row, { context }: Execution): string {
    const columns = numbers.map((number) => columnNumbered(table, number));
    const shown = shownValues(
      values,
      columns.map(({ type }) => ({ type: context.catalog.type(type) })),
      context,
    );
    return `Key (${columns.map(({ name }) => name).join(', ')})=(${shown.join(', ')})`;
  }

  #orphan(detail: string, execution: Execution): SqlError {
    return this.#violation(
      `insert or update on table "${this.child.name}" violates foreign key constraint "${this.key.name}"`,
      detail,
      execution,
    );
  }

  #violation(message: string, detail: string, { context }: Execution): SqlError {
    return new SqlError(SqlState.foreignKeyViolation, message, {
      ...tableFields(this.child, context),
      constraint: this.key.name,
      detail,
    });
  }
}

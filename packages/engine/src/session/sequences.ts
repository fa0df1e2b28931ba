import type { Sequence } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { SessionSequences } from '@minisql/planner/internal';
import type { Integer } from '@minisql/types';
import type { Session } from './session.js';

const notYetDefined = (what: string): SqlError =>
  new SqlError(SqlState.objectNotInPrerequisiteState, `${what} is not yet defined in this session`);

export class Sequences implements SessionSequences {
  readonly #currentValues = new Map<number, Integer>();
  #lastUsed = 0;

  constructor(private readonly session: Session) {}

  next(oid: number): Integer {
    const sequence = this.#writable(oid, 'nextval()');
    const value = this.session.transactions.active.storage.nextInSequence(sequence.storageId, sequence);
    if (value === null) {
      const [bound, limit] = sequence.increment > 0 ? ['maximum', sequence.max] : ['minimum', sequence.min];
      const message = `nextval: reached ${bound} value of sequence "${sequence.name}" (${limit})`;
      throw new SqlError(SqlState.sequenceGeneratorLimitExceeded, message);
    }
    this.#currentValues.set(oid, value);
    this.#lastUsed = oid;
    return value;
  }

  set(oid: number, value: Integer, isCalled: boolean): void {
    const { name, min, max, storageId } = this.#writable(oid, 'setval()');
    if (value < min || value > max) {
      const message = `setval: value ${value} is out of bounds for sequence "${name}" (${min}..${max})`;
      throw new SqlError(SqlState.numericValueOutOfRange, message);
    }
    this.session.transactions.active.storage.setSequence(storageId, { value, isCalled });
    if (isCalled) this.#currentValues.set(oid, value);
  }

  current(oid: number): Integer {
    const { name } = this.#find(oid);
    const value = this.#currentValues.get(oid);
    if (value === undefined) throw notYetDefined(`currval of sequence "${name}"`);
    return value;
  }

  last(): Integer {
    const value = this.#currentValues.get(this.#lastUsed);
    if (value === undefined || !this.session.catalog.object(this.#lastUsed)) throw notYetDefined('lastval');
    return value;
  }

  state(oid: number): Readonly<{ value: Integer; isCalled: boolean }> {
    return this.session.engine.store.sequenceState(this.#find(oid).storageId);
  }

  forget(): void {
    this.#currentValues.clear();
  }

  /** A restart gives a sequence a new counter, so the latest committed one is used at any isolation level. */
  #find(oid: number): Sequence {
    const object = this.session.transactions.active.latestObject(oid);
    if (object?.kind === 'sequence') return object;
    if (object) throw new SqlError(SqlState.wrongObjectType, `"${object.name}" is not a sequence`);
    throw new SqlError(SqlState.undefinedTable, `relation with OID ${oid} does not exist`);
  }

  #writable(oid: number, action: string): Sequence {
    const sequence = this.#find(oid);
    const transaction = this.session.transactions.active;
    if (transaction.isReadOnly && !transaction.catalog.schemaOf(sequence).temporary)
      transaction.checkWritable(action);
    return sequence;
  }
}

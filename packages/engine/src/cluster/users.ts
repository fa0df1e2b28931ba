/**
 * The users of a cluster: one record each in the first database, and the built-in user until it gets one.
 *
 * A transaction keeps its changes to itself until it commits. It takes no lock for them, as it may be in
 * another database. Of two that change one user, the later to commit fails.
 */
import { createScramVerifier } from '@minisql/crypto';
import { SqlError, SqlState } from '@minisql/errors';
import type { RoleInfo } from '@minisql/planner/internal';
import type { Store, Transaction } from '@minisql/storage';

export const USER_RECORD_PREFIX = 'user/';

export const BUILT_IN_USER: RoleInfo = {
  oid: 10,
  name: 'minisql',
  superuser: true,
  canLogin: true,
  createDatabase: true,
  createRole: true,
  verifier: null,
};

/** Far above the OIDs of schema objects, which each database counts by itself. */
const FIRST_USER_OID = 1_000_000_000;

/** `before` is the committed record that the change started from. */
export type UserChange = Readonly<{ name: string; before: string | undefined; after: RoleInfo | null }>;

/** The session's transaction, as far as it concerns users. */
export interface UserChanger {
  readonly storage: Transaction;
  readonly userChanges: readonly UserChange[];
  commit(): Promise<void> | undefined;
}

const recordId = (name: string): string => USER_RECORD_PREFIX + name;

export class Users {
  /** The names whose changes are being synced. */
  readonly #committing = new Set<string>();
  #lastOid = FIRST_USER_OID;

  constructor(private readonly store: Store) {}

  /** As committed, and then changed by `changes`. */
  find(name: string, changes: readonly UserChange[] = []): RoleInfo | undefined {
    const change = changes.findLast((each) => each.name === name);
    if (change) return change.after ?? undefined;
    const record = this.store.records.get(recordId(name));
    if (record !== undefined) return JSON.parse(record);
    return name === BUILT_IN_USER.name ? BUILT_IN_USER : undefined;
  }

  list(changes: readonly UserChange[] = []): RoleInfo[] {
    const stored = [...this.store.records.keys()]
      .filter((id) => id.startsWith(USER_RECORD_PREFIX))
      .map((id) => id.slice(USER_RECORD_PREFIX.length));
    const names = new Set([BUILT_IN_USER.name, ...stored, ...changes.map(({ name }) => name)]);
    return [...names].flatMap((name) => this.find(name, changes) ?? []);
  }

  anyHasPassword(): boolean {
    return this.list().some(({ verifier }) => verifier !== null);
  }

  allocateOid(): number {
    this.#lastOid = this.list().reduce((last, { oid }) => Math.max(last, oid), this.#lastOid) + 1;
    return this.#lastOid;
  }

  changeOf(name: string, after: RoleInfo | null): UserChange {
    return { name, before: this.store.records.get(recordId(name)), after };
  }

  /** Commits a transaction with its changes to users. In the first database, the two are one log frame. */
  commit(transaction: UserChanger, store: Store): Promise<void> {
    const changes = transaction.userChanges;
    return this.#claiming(changes, async () => {
      if (store === this.store) writeRecords(transaction.storage, changes);
      await transaction.commit();
      if (store !== this.store) await this.#commitAlone(changes);
    });
  }

  /** Also lets the built-in user log in again, so that whoever has the file can always get back in. */
  setBuiltInPassword(password: string): Promise<void> {
    const after = { ...BUILT_IN_USER, verifier: createScramVerifier(password) };
    const changes = [this.changeOf(after.name, after)];
    return this.#claiming(changes, () => this.#commitAlone(changes));
  }

  async #commitAlone(changes: readonly UserChange[]): Promise<void> {
    const transaction = this.store.begin();
    writeRecords(transaction, changes);
    await transaction.commit();
  }

  async #claiming(changes: readonly UserChange[], commit: () => Promise<void>): Promise<void> {
    for (const { name, before } of changes) {
      if (!this.#committing.has(name) && this.store.records.get(recordId(name)) === before) continue;
      throw new SqlError(
        SqlState.serializationFailure,
        `role "${name}" was changed by a concurrent transaction`,
      );
    }
    for (const { name } of changes) this.#committing.add(name);
    try {
      await commit();
    } finally {
      for (const { name } of changes) this.#committing.delete(name);
    }
  }
}

function writeRecords(transaction: Transaction, changes: readonly UserChange[]): void {
  for (const { name, after } of changes)
    transaction.setRecord(recordId(name), after && JSON.stringify(after));
}

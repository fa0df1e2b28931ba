/** One connection's random transactions. */
import { ok } from 'node:assert';
import { type Connection, type Result, SqlError } from '@minisql/engine';
import type { Random } from '../../../../storage/test/support/random.js';
import type { SimulatedDisk } from '../../../../storage/test/support/simulated-disk.js';
import { ACCOUNT_COUNT, type Entry, type Model, SCHEMA } from './model.js';

const LEVELS = ['READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'];
const DISK_FULL = '53100';
const DISK_FAILED = '58030';

/** Lost races: for a row, for a card, and for a table, index or column that another has dropped. */
const LOST_RACES = ['40001', '40P01', '23503', '42P01', '42703', '42704'];

type Work = (entry: Entry) => Promise<unknown>;

export class Client {
  constructor(
    private readonly connection: Connection,
    private readonly model: Model,
    private readonly disk: SimulatedDisk,
    private readonly random: Random,
  ) {}

  /** Says whether it is committed. */
  createSchema(): Promise<boolean> {
    return this.#transact('READ COMMITTED', () => this.connection.exec(SCHEMA), true);
  }

  async act(): Promise<unknown> {
    const level = this.random.pick(LEVELS);
    return this.random.pick([
      () => this.#transact(level, (entry) => this.#transferInPlace(entry)),
      () => this.#transact(level, (entry) => this.#transferByReading(entry, level)),
      () => this.#transact(level, (entry) => this.#transferAfterFalseStart(entry)),
      () => this.#transact(level, (entry) => this.#useCards(entry)),
      () => this.#transact(level, (entry) => this.#changeSchema(entry)),
      () => this.#transact('SERIALIZABLE', () => this.#changeDuty()),
      () => (this.random.oneIn(3) ? this.#checkpoint() : this.#read()),
    ])();
  }

  async #run(sql: string, ...params: unknown[]): Promise<Result> {
    await this.disk.nextTurn();
    return this.connection.query(sql, params);
  }

  async #transact(level: string, work: Work, isSynchronous = !this.random.oneIn(5)): Promise<boolean> {
    const entry = this.model.add(isSynchronous);
    try {
      await this.#run(`BEGIN ISOLATION LEVEL ${level}`);
      if (!isSynchronous) await this.#run('SET LOCAL synchronous_commit = off');
      await work(entry);
      await this.#run('INSERT INTO ledger VALUES ($1)', entry.id);
      if (this.random.oneIn(12)) return false;
      entry.fate = 'possible';
      await this.#run('COMMIT');
      if (isSynchronous) entry.fate = 'certain';
      return true;
    } catch (error) {
      if (!(error instanceof SqlError) || ![DISK_FULL, DISK_FAILED, ...LOST_RACES].includes(error.code))
        throw error;
      if (error.code !== DISK_FAILED && !(error.code === DISK_FULL && this.disk.hasCrashed))
        entry.fate = 'impossible';
      return false;
    } finally {
      if (this.connection.transactionStatus !== 'idle') await this.#run('ROLLBACK');
    }
  }

  #planTransfer(entry: Entry): [account: number, change: number][] {
    const [from, to] = [this.random.below(ACCOUNT_COUNT), this.random.below(ACCOUNT_COUNT)];
    entry.transfer = { from, to, amount: 1 + this.random.below(1000) };
    return [
      [from, -entry.transfer.amount],
      [to, entry.transfer.amount],
    ];
  }

  async #transferInPlace(entry: Entry): Promise<void> {
    const sql = this.random.pick([
      'UPDATE accounts SET balance = balance + $2 WHERE id = $1',
      'INSERT INTO accounts VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET balance = accounts.balance + $2',
    ]);
    for (const [account, change] of this.#planTransfer(entry)) await this.#run(sql, account, change);
  }

  async #transferByReading(entry: Entry, level: string): Promise<void> {
    const lock = level === 'READ COMMITTED' ? 'FOR UPDATE' : '';
    for (const [account, change] of this.#planTransfer(entry)) {
      const { rows } = await this.#run(`SELECT balance FROM accounts WHERE id = $1 ${lock}`, account);
      await this.#run(
        'UPDATE accounts SET balance = $2 WHERE id = $1',
        account,
        (rows[0].balance as number) + change,
      );
    }
  }

  async #transferAfterFalseStart(entry: Entry): Promise<void> {
    await this.#run('SAVEPOINT start');
    await this.#run(
      this.random.pick(['DELETE FROM accounts WHERE id > 1', 'DELETE FROM cards', 'TRUNCATE swipes']),
    );
    await this.#run('ROLLBACK TO start');
    await this.#transferInPlace(entry);
  }

  async #useCards(entry: Entry): Promise<void> {
    const cards = this.model.madeNames('card');
    if (cards.length < 2) {
      entry.makes = `card${entry.id}`;
      await this.#run('INSERT INTO cards VALUES ($1, 0, $2)', entry.id, 'é'.repeat(this.random.below(200)));
      return;
    }
    const id = Number(this.random.pick(cards).slice('card'.length));
    if (this.random.oneIn(2)) await this.#run('INSERT INTO swipes VALUES ($1)', id);
    else if ((await this.#run('DELETE FROM cards WHERE id = $1', id)).rowCount === 1)
      entry.removes = `card${id}`;
  }

  async #changeSchema(entry: Entry): Promise<void> {
    const [kind, create, drop] = this.random.pick([
      ['table', 'CREATE TABLE ? AS TABLE ledger', 'DROP TABLE ?'],
      ['index', 'CREATE INDEX ? ON ledger ((-id))', 'DROP INDEX ?'],
      ['column', 'ALTER TABLE accounts ADD ? int DEFAULT 7', 'ALTER TABLE accounts DROP ?'],
    ]);
    const [existing] = this.model.madeNames(`made_${kind}`);
    if (existing) entry.removes = existing;
    else entry.makes = `made_${kind}_${entry.id}`;
    await this.#run((existing ? drop : create).replace('?', existing ?? entry.makes));
  }

  /** Each alone leaves someone on duty. Two at once would not, were they not serializable. */
  async #changeDuty(): Promise<void> {
    const { rows } = await this.#run('SELECT id FROM accounts WHERE on_duty');
    ok(rows.length > 0, 'write skew has left nobody on duty');
    if (rows.length === 1) await this.#run('UPDATE accounts SET on_duty = true WHERE id < 2');
    else await this.#run('UPDATE accounts SET on_duty = false WHERE id = $1', this.random.pick(rows).id);
  }

  /** What anyone has seen must survive, unless it chose not to wait for the disk. */
  async #read(): Promise<void> {
    const required = this.model.entries.filter(({ fate }) => fate === 'certain');
    try {
      for (const entry of await this.model.checkRows(this.connection, required))
        if (entry.isSynchronous) entry.fate = 'certain';
    } catch (error) {
      if (!(error instanceof SqlError) || error.code !== '40P01') throw error;
    }
  }

  async #checkpoint(): Promise<void> {
    await this.#run('CHECKPOINT').catch((error) => ok([DISK_FULL, DISK_FAILED].includes(error.code), error));
  }
}

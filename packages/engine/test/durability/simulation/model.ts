/**
 * What a database must hold. Every transaction writes one line to a ledger, and everything else follows from
 * which lines are there. So half of a transaction shows as a disagreement with the ledger.
 */
import { deepStrictEqual, ok } from 'node:assert';
import type { Connection } from '@minisql/engine';

export const ACCOUNT_COUNT = 4;

export const SCHEMA = `
  CREATE TABLE ledger (id int PRIMARY KEY, ticket serial UNIQUE);
  CREATE TABLE accounts (id int PRIMARY KEY, balance int NOT NULL, on_duty boolean DEFAULT true);
  CREATE TABLE cards (id int PRIMARY KEY, account int NOT NULL, memo text);
  CREATE TABLE swipes (card int REFERENCES cards ON DELETE CASCADE);
  CREATE INDEX ON accounts (balance);
  INSERT INTO accounts SELECT n, 0 FROM generate_series(0, ${ACCOUNT_COUNT - 1}) n`;

/** The names of the relations and columns that transactions create, and of the cards that they issue. */
const MADE = `
  SELECT relname::text AS name FROM pg_class WHERE relname LIKE 'made%'
  UNION ALL SELECT 'card' || id FROM cards`;

export interface Entry {
  readonly id: number;
  /** A commit that was under way at a crash, or did not wait for its sync, is `possible`. */
  fate: 'certain' | 'possible' | 'impossible';
  isSynchronous: boolean;
  transfer?: Readonly<{ from: number; to: number; amount: number }>;
  makes?: string;
  removes?: string;
}

export class Model {
  readonly entries: Entry[] = [];

  add(isSynchronous: boolean): Entry {
    const entry: Entry = { id: this.entries.length, fate: 'impossible', isSynchronous };
    this.entries.push(entry);
    return entry;
  }

  /** The names that may exist. */
  madeNames(prefix: string): string[] {
    const live = this.entries.filter(({ fate }) => fate !== 'impossible');
    const names = live.flatMap(({ makes }) => (makes?.startsWith(prefix) ? makes : []));
    return names.filter((name) => !live.some(({ removes }) => removes === name));
  }

  /** Compares one snapshot with the model, and gives the entries in it. `required` must be among them. */
  async checkRows(connection: Connection, required: readonly Entry[]): Promise<Entry[]> {
    const { rows } = await connection.query(
      'SELECT (SELECT array_agg(id) FROM ledger) AS ids, * FROM accounts ORDER BY id',
    );
    const present = (rows[0].ids as number[]).map((id) => this.entries[id]);
    for (const entry of required) ok(present.includes(entry), `commit ${entry.id} is lost`);
    for (const { id, fate } of present)
      ok(fate !== 'impossible', `transaction ${id} is there without a commit`);
    const balances = new Array(ACCOUNT_COUNT).fill(0);
    for (const { transfer } of present) {
      if (!transfer) continue;
      balances[transfer.from] -= transfer.amount;
      balances[transfer.to] += transfer.amount;
    }
    deepStrictEqual(
      rows.map(({ balance }) => balance),
      balances,
    );
    ok(
      rows.some(({ on_duty }) => on_duty),
      'write skew has left nobody on duty',
    );
    return present;
  }

  /** Checks a database that was just opened, which settles every fate. Says whether it has its tables. */
  async checkRecovered(connection: Connection): Promise<boolean> {
    const { rows: tables } = await connection.query("SELECT to_regclass('ledger') IS NOT NULL AS exists");
    const required = this.entries.filter(({ fate }) => fate === 'certain');
    ok(tables[0].exists || required.length === 0, 'the schema is lost');
    const present = tables[0].exists ? await this.checkRows(connection, required) : [];
    for (const entry of this.entries) entry.fate = present.includes(entry) ? 'certain' : 'impossible';
    if (!tables[0].exists) return false;
    const { fields } = await connection.query('TABLE accounts');
    const { rows } = await connection.query(MADE);
    const names = [...rows, ...fields].map(({ name }) => name).filter((name) => /^(made|card)/.test(name));
    deepStrictEqual(names.sort(), this.madeNames('').sort());
    return true;
  }
}

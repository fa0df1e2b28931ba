/** A real server is killed while clients move money. FUZZ_RUNS sets how many times. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Connection, verify } from '@minisql/engine';
import { expect, onTestFinished, test } from 'vitest';
import { fuzzRuns, Random } from '../../../packages/storage/test/support/random.js';
import { connect, firstValue, temporaryFolder } from './support/servers.js';

const CLIENT_COUNT = 8;
const ACCOUNT_COUNT = 20;
const DEADLOCK = '40P01';

const SCHEMA = `
  CREATE TABLE accounts (id int PRIMARY KEY, balance bigint NOT NULL);
  CREATE TABLE transfers (id int PRIMARY KEY, payer int REFERENCES accounts, payee int REFERENCES accounts, amount int);
  INSERT INTO accounts SELECT n, 0 FROM generate_series(0, ${ACCOUNT_COUNT - 1}) n`;

const WRONG_BALANCES = `
  SELECT count(*) FROM accounts a WHERE balance <> (
    SELECT coalesce(sum(amount * ((payee = a.id)::int - (payer = a.id)::int)), 0) FROM transfers)`;

async function startProcess(path: string) {
  const main = join(import.meta.dirname, '../dist/main.js');
  const child = spawn(process.execPath, [main, '--db', path, '--port', '0', '--log-format', 'json'], {
    env: { ...process.env, MINISQL_PASSWORD: '' },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close');
  const [line] = await once(createInterface(child.stderr), 'line');
  return { child, ended, url: JSON.parse(line).url };
}

class Bank {
  readonly acknowledged: number[] = [];
  /** The transfers whose COMMIT was sent, answered or not. */
  readonly attempted: number[] = [];
  readonly random = new Random(1);
  #lastId = 0;

  async transfer(client: Connection): Promise<void> {
    const id = ++this.#lastId;
    const [payer, payee, amount] = [ACCOUNT_COUNT, ACCOUNT_COUNT, 1000].map((limit) =>
      this.random.below(limit),
    );
    try {
      await client.query('BEGIN');
      await client.sql`UPDATE accounts SET balance = balance - ${amount} WHERE id = ${payer}`;
      await client.sql`INSERT INTO transfers VALUES (${id}, ${payer}, ${payee}, ${amount})`;
      await client.sql`UPDATE accounts SET balance = balance + ${amount} WHERE id = ${payee}`;
      this.attempted.push(id);
      await client.query('COMMIT');
      this.acknowledged.push(id);
    } catch (error) {
      if (error.code !== DEADLOCK) throw error;
      await client.query('ROLLBACK');
    }
  }

  async audit(client: Connection): Promise<void> {
    const stored = new Set((await firstValue(client, 'SELECT ARRAY(SELECT id FROM transfers)')) as number[]);
    expect(
      this.acknowledged.filter((id) => !stored.has(id)),
      'lost transfers',
    ).toEqual([]);
    expect(this.attempted.filter((id) => stored.has(id)).length, 'transfers that were committed').toBe(
      stored.size,
    );
    expect(await firstValue(client, WRONG_BALANCES), 'wrong balances').toBe(0);
  }
}

test('SIGKILL loses no acknowledged transfer, and leaves none in part', { timeout: 7_200_000 }, async () => {
  const path = join(temporaryFolder(), 'bank.db');
  const bank = new Bank();
  const kills = fuzzRuns(3);
  for (let round = 0; round <= kills; round++) {
    const { child, ended, url } = await startProcess(path);
    const clients = await Promise.all(Array.from({ length: CLIENT_COUNT }, () => connect(url)));
    if (round === 0) await clients[0].exec(SCHEMA);
    await bank.audit(clients[0]);
    const goal = round === kills ? 0 : bank.acknowledged.length + 1 + bank.random.below(100);
    const work = async (client: Connection): Promise<void> => {
      for (;;) {
        if (bank.acknowledged.length >= goal) child.kill('SIGKILL');
        await (bank.random.oneIn(25) ? client.query('CHECKPOINT') : bank.transfer(client));
      }
    };
    await Promise.all(
      clients.map((client) => work(client).catch((error) => expect(error.code).toMatch(/^08/))),
    );
    await ended;
  }
  expect(await verify(path)).toEqual({ problems: [] });
  if (process.env.FUZZ_RUNS) console.log({ kills, acknowledged: bank.acknowledged.length });
});

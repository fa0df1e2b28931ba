/**
 * Sends a live server conversations that are shuffled and damaged. It must answer each in its protocol, never
 * with an internal error, and free its session. FUZZ_RUNS and FUZZ_SEED give longer and other runs.
 */
import { expect, test } from 'vitest';
import * as pg from './support/postgres-socket.js';
import { eventually, firstValue, startServer } from './support/servers.js';
import { codec, RawWebSocket } from './support/web-socket.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SOCKETS_AT_ONCE = 20;

class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  several<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  /** Leaves most messages whole, so that a conversation gets somewhere before it breaks. */
  damage(message: Uint8Array): Buffer {
    const bytes = Buffer.from(message);
    const at = this.below(bytes.length);
    const kind = this.below(30);
    if (kind === 0) return bytes.subarray(0, at);
    if (kind === 1)
      return Buffer.concat([bytes.subarray(0, at), Buffer.from([this.below(256)]), bytes.subarray(at)]);
    if (kind < 5) bytes[at] = this.pick([0, 1, 0x7f, 0x80, 0xff, this.below(256)]);
    return bytes;
  }
}

const STATEMENTS = [
  '',
  'BEGIN',
  'COMMIT',
  'ROLLBACK',
  'SAVEPOINT s',
  'ROLLBACK TO s',
  'SELECT 1 / 0',
  'SELECT $1',
  'SELECT $1::int[], $2::jsonb',
  'SELECT generate_series(1, 2500)',
  'SELECT * FROM t WHERE id = $1',
  'INSERT INTO t VALUES (1), (2) RETURNING *',
  'ALTER TABLE t ADD more int',
  'DROP TABLE t',
  'COPY t FROM STDIN',
  'COPY sink FROM STDIN',
  'COPY t TO STDOUT',
  'DECLARE a CURSOR FOR SELECT 1',
  'FETCH a',
  'EXECUTE a',
  'DISCARD ALL',
  'LISTEN a; NOTIFY a',
  'SELECT pg_terminate_backend(pg_backend_pid())',
];
/** Few conversations get a table, since making one takes longer than all the rest. */
const OPENINGS = ['CREATE TEMP TABLE t (id int)', 'BEGIN', '', ''];
const NAMES = ['', '', 'a', 'b'];
const TYPE_OIDS = [
  0, 16, 17, 20, 23, 25, 114, 700, 1007, 1082, 1114, 1186, 1700, 2205, 2249, 2276, 2283, 2950, 3802, 99999,
];

function postgresMessages(dice: Dice): Buffer[] {
  const name = () => dice.pick(NAMES);
  const value = () =>
    dice.pick([null, '1', '{1}', Buffer.from(dice.several(20, () => dice.pick([0, 0, 1, 23, 255])))]);
  const parse = (statement: string) =>
    pg.parse(
      dice.pick(STATEMENTS),
      statement,
      dice.several(1, () => dice.pick(TYPE_OIDS)),
    );
  const bind = (statement: string, portal: string) =>
    pg.bind({
      statement,
      portal,
      values: dice.several(2, value),
      results: dice.several(1, () => dice.below(2)),
    });
  const execute = (portal: string) => pg.execute(portal, dice.pick([0, 1, 1200]));
  const makers = [
    () => [pg.query(dice.pick(STATEMENTS))],
    () => [pg.query('COPY sink FROM STDIN'), pg.copyData('1\n'), pg.COPY_DONE],
    (portal = name()) => [pg.parse('SELECT generate_series(1, 3)'), pg.bind({ portal }), execute(portal)],
    (statement = name(), portal = name()) => [parse(statement), bind(statement, portal), execute(portal)],
    (portal = name()) => [pg.parse(dice.pick(STATEMENTS)), pg.bind({ portal }), execute(portal), pg.SYNC],
    () => [
      pg.parse('SELECT $1', '', [dice.pick(TYPE_OIDS)]),
      pg.bind({ values: [value()], results: [dice.below(2)] }),
      execute(''),
      pg.SYNC,
    ],
    () => [dice.pick([parse(name()), bind(name(), name()), execute(name())])],
    () => [dice.pick([pg.describe, pg.close])(dice.pick(['S', 'P']), name())],
    () => [
      dice.pick([
        pg.SYNC,
        pg.SYNC,
        pg.FLUSH,
        pg.COPY_DONE,
        pg.copyData('1\n'),
        pg.copyFail('no'),
        pg.frame('F'),
      ]),
    ],
  ];
  return dice.several(8, () => dice.pick(makers)()).flat();
}

async function talkPostgres(port: number, dice: Dice): Promise<string[]> {
  const client = new pg.PostgresSocket(port);
  const messages = [
    pg.startup({ user: 'minisql' }),
    pg.query(dice.pick(OPENINGS)),
    ...postgresMessages(dice),
  ];
  const sent = messages.map((message) => dice.damage(message));
  client.send(...sent, pg.COPY_DONE, pg.SYNC, pg.TERMINATE);
  // A damaged length may leave the server waiting for more.
  const isFramed = sent.every(
    (bytes, index) =>
      bytes.length === messages[index].length && bytes.subarray(0, 5).equals(messages[index].subarray(0, 5)),
  );
  const timer = isFramed ? undefined : setTimeout(() => client.socket.end(), 50);
  const answers = await client.until('hung up');
  clearTimeout(timer);
  return answers.map((answer) => answer ?? 'XX: not a message');
}

function webMessage(dice: Dice, index: number): object {
  const request = dice.below(20) === 0 ? dice.below(index + 1) : index;
  const connection = dice.pick([0, 0, 0, 1]);
  const sql = dice.pick(STATEMENTS);
  const value = () =>
    dice.pick([
      null,
      1,
      '1',
      [1, [2]],
      2n ** 63n,
      new Date(0),
      Buffer.of(1),
      { object: ['a'] },
      { json: '{' },
      { integer: '9' },
      {},
    ]);
  const batches = dice.pick([undefined, undefined, 0, 1]);
  const earlier = index - dice.below(3);
  return dice.pick([
    { type: 'query', request, connection, sql, batches },
    {
      type: 'query',
      request,
      connection,
      sql,
      batches,
      params: dice.several(2, value),
      format: dice.pick(['js', 'text']),
    },
    { type: dice.pick(['script', 'script', 'copyFrom', 'copyTo']), request, connection, sql, batches },
    { type: 'query', request, connection, sql: 'SELECT generate_series(1, 2500)', batches },
    { type: 'copyFrom', request, connection, sql: 'COPY sink FROM STDIN' },
    { type: dice.pick(['open', 'open', 'close', 'fail']), request, connection, newConnection: 1 },
    {
      type: dice.pick(['pull', 'pull', 'stop', 'cancel', 'cancel', 'copyData', 'copyDone']),
      request: earlier,
      batches: 1,
      data: Buffer.from('1\n'),
    },
  ]);
}

async function talkWebSocket(port: number, dice: Dice): Promise<string[]> {
  const client = await RawWebSocket.logIn(port);
  client.send({ type: 'script', request: 1, connection: 0, sql: dice.pick(OPENINGS) });
  const lastRequest = 3 + dice.below(10);
  for (let index = 2; index < lastRequest; index++)
    client.webSocket.send(dice.damage(codec.encode(webMessage(dice, index) as never)));
  client.send({ type: 'close', request: lastRequest, connection: 0 });
  client.webSocket.on('message', (frame: Buffer) => {
    const reply = codec.decodeFromServer(frame);
    if (reply.type === 'copyPull') client.send({ type: 'copyDone', request: reply.request });
  });
  const answers = await client.untilEndOf(lastRequest);
  client.webSocket.terminate();
  return answers.map(({ type, error }) =>
    `${type} ${Object.values(error ?? {})
      .slice(0, 2)
      .join(' ')}`.trim(),
  );
}

test.each([
  ['PostgreSQL’s protocol', talkPostgres, ['ERROR 08P01', 'FATAL 08P01', 'suspended', 'copy in']],
  ['the WebSocket protocol', talkWebSocket, ['done', 'rows', 'result', 'copyPull']],
] as const)(
  '%s withstands damaged conversations',
  { timeout: 60_000 + 100 * RUNS },
  async (_, talk, expected) => {
    const faults: unknown[] = [];
    const { database, server } = await startServer({
      log: (entry) => entry.code === 'XX000' && faults.push(entry),
    });
    await database.query('CREATE TABLE sink (id int)');
    const seen = new Set<string>();
    let started = 0;
    const work = async () => {
      while (started < RUNS) {
        const run = started++;
        const answers = await talk(server.port, new Dice(SEED * 1_000_003 + run));
        for (const answer of answers) if (!answer.startsWith('row ')) seen.add(answer.slice(0, 20));
        if (answers.some((answer) => /^(\w+ )?XX/.test(answer))) faults.push(`seed ${SEED}, run ${run}`);
      }
    };
    await Promise.all(Array.from({ length: SOCKETS_AT_ONCE }, work));
    expect(faults).toEqual([]);
    expect([...seen]).toEqual(expect.arrayContaining([...expected]));
    await eventually(database, 'SELECT count(*) FROM pg_stat_activity', 1);
    expect(await firstValue(database, "SELECT count(*) FROM pg_class WHERE relname = 't'")).toBe(0);
  },
);

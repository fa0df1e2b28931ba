/** Limits, slow and vanishing clients, logs, and the server as a process. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@minisql/engine';
import { serve } from '@minisql/server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PostgresSocket, query } from './support/postgres-socket.js';
import {
  codeOf,
  connect,
  eventually,
  firstValue,
  startServer,
  temporaryFolder,
  untilRunning,
} from './support/servers.js';
import { RawWebSocket } from './support/web-socket.js';

const COUNTED_ROWS = "SELECT nextval('made'), repeat('x', 1000) FROM generate_series(1, 100000000)";

const request = (id: number, sql: string, more = {}) => ({
  type: 'query',
  request: id,
  connection: 0,
  sql,
  ...more,
});

/** Waits until the server has stopped making rows, and gives how many it has made. */
async function rowsMadeAtRest(database: Connection): Promise<number> {
  for (let before = 0; ; await sleep(100)) {
    const now = (await firstValue(database, 'SELECT last_value FROM made')) as number;
    if (now > 1 && now === before) return now;
    before = now;
  }
}

describe('a slow reader holds its statement back', () => {
  test('on PostgreSQL’s protocol', async () => {
    const { database, server } = await startServer();
    await database.query('CREATE SEQUENCE made');
    const { socket } = (await PostgresSocket.logIn(server.port)).send(query(COUNTED_ROWS));
    socket.pause();
    expect(await rowsMadeAtRest(database)).toBeLessThan(50_000);
    socket.destroy();
    await eventually(database, 'SELECT count(*) FROM pg_stat_activity', 1);
  });

  test('on a WebSocket', async () => {
    const { database, server } = await startServer();
    await database.query('CREATE SEQUENCE made');
    const { webSocket } = (await RawWebSocket.logIn(server.port)).send(request(1, COUNTED_ROWS));
    webSocket.pause();
    expect(await rowsMadeAtRest(database)).toBeLessThan(50_000);
    webSocket.terminate();
    await eventually(database, 'SELECT count(*) FROM pg_stat_activity', 1);
  });

  test('by the batches that it pulls', async () => {
    const { server } = await startServer();
    const client = await RawWebSocket.logIn(server.port);
    client.send(request(1, 'SELECT generate_series(1, 100000000)', { batches: 2 }));
    expect([await client.next(), await client.next()]).toMatchObject([
      { type: 'rows', fields: [{}] },
      { type: 'rows' },
    ]);
    expect(await client.send({ type: 'pull', request: 1, batches: 1 }).next()).toMatchObject({
      type: 'rows',
    });
    await sleep(20);
    expect(await client.send({ type: 'stop', request: 1 }).next()).toMatchObject({
      type: 'done',
      status: 'idle',
    });
  });
});

test('a listener that never reads is dropped', async () => {
  const { database, server } = await startServer();
  const client = await PostgresSocket.logIn(server.port);
  await client.send(query('LISTEN news')).until('ready');
  client.socket.pause();
  for (let round = 0; (await firstValue(database, 'SELECT count(*) FROM pg_stat_activity')) === 2; round++) {
    expect(round).toBeLessThan(100);
    await database.query("SELECT pg_notify('news', n || repeat('x', 7000)) FROM generate_series(1, 500) n");
    await sleep(1);
  }
});

test('a dropped socket or a malformed message rolls back that client alone', async () => {
  const { database, server, connect } = await startServer();
  await database.query('CREATE TABLE t (id int PRIMARY KEY)');
  const bystander = await connect();
  const work = (id: number) => `BEGIN; INSERT INTO t VALUES (${id}); SELECT pg_sleep(60)`;
  const script = (id: number) => ({ type: 'script', request: 1, connection: 0, sql: work(id) });
  const postgres = (await PostgresSocket.logIn(server.port)).send(query(work(1)));
  const dropped = (await RawWebSocket.logIn(server.port)).send(script(2));
  const garbled = (await RawWebSocket.logIn(server.port)).send(script(3));
  await eventually(database, "SELECT count(*) FROM pg_stat_activity WHERE state = 'active'", 4);
  postgres.socket.destroy();
  dropped.webSocket.terminate();
  garbled.webSocket.send('SELECT 1');
  expect((await garbled.untilEndOf(0)).slice(-2)).toMatchObject([
    { type: 'goodbye', error: { code: '08P01' } },
    { type: 'hung up' },
  ]);
  expect((await bystander.query('INSERT INTO t VALUES (1), (2), (3)')).rowCount).toBe(3);
});

test('requests on a WebSocket need not wait for their connection to open', async () => {
  const client = await RawWebSocket.logIn((await startServer()).server.port);
  client.send(
    { type: 'open', request: 1, connection: 0, newConnection: 7 },
    request(2, `SELECT '{"n": 1.50}'::json`, { connection: 7, later: 1 }),
  );
  expect((await client.untilEndOf(2)).at(-1)).toMatchObject({
    type: 'done',
    rows: [['{"n": 1.50}']],
    tag: 'SELECT 1',
  });
  expect(await client.send(request(3, 'SELECT 1', { connection: 8 })).next()).toMatchObject({
    type: 'error',
    error: { code: '08003' },
  });
});

test('connections past the limit are refused until one leaves', async () => {
  const { connect, connectPg } = await startServer({ maxConnections: 2 });
  const [remote, client] = [await connect(), await connectPg()];
  expect(await firstValue(remote, 'SHOW max_connections')).toBe('2');
  const attempts = [connect(), connectPg(), remote.transaction(async () => {})];
  expect(await Promise.all(attempts.map(codeOf))).toEqual(['53300', '53300', '53300']);
  await client.end();
  await remote.transaction(async () => {});
  await remote.close();
  await Promise.all([connect(), connectPg()]);
});

test('a message past the limit is refused', async () => {
  const { server, connect } = await startServer();
  const client = (await PostgresSocket.logIn(server.port)).send(Buffer.from('Q\x7f\0\0\0', 'latin1'));
  expect(await client.until('hung up')).toEqual(['FATAL 54000', 'hung up']);
  const remote = await connect();
  expect(await codeOf(remote.query('SELECT $1::bytea', [new Uint8Array(129 << 20)]))).toBe('54000');
  expect(await firstValue(remote, 'SELECT 1')).toBe(1);
});

test('closing the server tells its clients, and leaves the database open', async () => {
  const { database, server, connect, connectPg } = await startServer();
  await database.query('CREATE TABLE t (id int)');
  const [remote, client] = [await connect(), await connectPg()];
  await remote.exec('BEGIN; INSERT INTO t VALUES (1)');
  const codes = Promise.all([
    codeOf(remote.query('SELECT pg_sleep(60)')),
    codeOf(client.query('SELECT pg_sleep(61)')),
  ]);
  await untilRunning(database, 'SELECT pg_sleep(61)');
  const silent = new PostgresSocket(server.port);
  await once(silent.socket, 'connect');
  await server.close();
  expect(await codes).toEqual(['57P01', '57P01']);
  expect(await silent.next()).toBe('hung up');
  expect(await firstValue(database, 'SELECT count(*) FROM t')).toBe(0);
});

test('/health says whether the database is open', async () => {
  const { database, server } = await startServer({ password: 'secret' });
  const get = async (path: string) => {
    const response = await fetch(`http://127.0.0.1:${server.port}${path}`);
    return [response.status, (await response.json()).status];
  };
  expect([await get('/health'), await get('/')]).toEqual([
    [200, 'ok'],
    [404, undefined],
  ]);
  await database.close();
  expect(await get('/health')).toEqual([503, 'unavailable']);
});

test('slow statements are logged without their parameters', async () => {
  const { log, connect, connectPg } = await startServer({ slowQueryMs: 20 });
  const [remote, client] = [await connect(), await connectPg()];
  await remote.query('SELECT pg_sleep($1)', [0.031]);
  await client.query('SELECT 1, pg_sleep($1)', [0.031]);
  await client.query('SELECT 2, pg_sleep(0.03)');
  const slow = log.filter(({ message }) => message === 'slow query');
  expect(slow.map(({ sql }) => sql)).toEqual([
    'SELECT pg_sleep($1)',
    'SELECT 1, pg_sleep($1)',
    'SELECT 2, pg_sleep(0.03)',
  ]);
  expect(slow[0]).toMatchObject({
    level: 'warning',
    user: 'minisql',
    database: 'minisql',
    ms: expect.any(Number),
  });
});

test('a port that is taken is named', async () => {
  const { database, server } = await startServer();
  await expect(serve(database, { port: server.port })).rejects.toThrow(
    `127.0.0.1:${server.port}: the port is already in use`,
  );
});

describe('the process', () => {
  function start(args: string[], password = '') {
    const main = join(import.meta.dirname, '../dist/main.js');
    const child = spawn(process.execPath, [main, '--port', '0', ...args], {
      env: { ...process.env, MINISQL_PASSWORD: password },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const lines: string[] = [];
    const reader = createInterface(child.stderr).on('line', (line) => lines.push(line));
    return {
      child,
      lines,
      firstLine: once(reader, 'line').then(([line]) => line),
      exit: once(child, 'close').then(([code]) => code),
    };
  }

  test('keeps its commits through SIGKILL, and stops cleanly on SIGTERM', async () => {
    const folder = temporaryFolder();
    const args = ['--db', join(folder, 'shop.db'), '--log-format', 'json'];
    const killed = start(args, 'secret');
    const before = await connect(JSON.parse(await killed.firstLine).url, { password: 'secret' });
    await before.exec('CREATE TABLE t AS SELECT 1 AS n; BEGIN; INSERT INTO t VALUES (2)');
    killed.child.kill('SIGKILL');
    await killed.exit;
    expect(await codeOf(before.query('COMMIT'))).toBe('08006');

    const stopped = start(args);
    const after = await connect(JSON.parse(await stopped.firstLine).url, { password: 'secret' });
    expect(await firstValue(after, 'SELECT sum(n) FROM t')).toBe(1);
    stopped.child.kill('SIGTERM');
    expect(await stopped.exit).toBe(0);
    expect(stopped.lines.map((line) => JSON.parse(line).message)).toEqual([
      'listening',
      'connected',
      'shutting down',
      'stopped',
    ]);
    expect(readdirSync(folder)).toEqual(['shop.db']);
  });

  test('keeps what clients write to one line of its log', async () => {
    const { child, lines, firstLine, exit } = start([]);
    await connect(/url=(\S+)/.exec(await firstLine)?.[1], { user: 'a\n\u001b[2J\u009b' });
    child.kill('SIGINT');
    expect(await exit).toBe(0);
    expect(lines[1]).toMatch(
      /^\S+Z INFO connected session=\d+ user="a\\n\\u001b\[2J\\u009b" database=minisql address=127.0.0.1$/,
    );
  });

  test('refuses a bad flag', async () => {
    const { firstLine, exit } = start(['--tls-cert', 'cert.pem']);
    expect([await firstLine, await exit]).toEqual(['error: --tls-cert and --tls-key go together', 1]);
  });
});

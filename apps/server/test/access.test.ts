import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { open } from '@minisql/engine';
import { serve } from '@minisql/server';
import { describe, expect, test } from 'vitest';
import { makeCertificate } from './support/certificate.js';
import {
  cancelRequest,
  frame,
  GSS_REQUEST,
  PostgresSocket,
  query,
  SSL_REQUEST,
  startup,
} from './support/postgres-socket.js';
import {
  codeOf,
  connect,
  firstValue,
  startServer,
  temporaryFolder,
  untilRunning,
} from './support/servers.js';
import { RawWebSocket, upgradeStatus } from './support/web-socket.js';

describe('passwords', () => {
  test('without any, every name gets in as a superuser', async () => {
    const { connect, connectPg } = await startServer();
    const guest = await connect({ user: 'bojack' });
    expect(await firstValue(guest, "SELECT current_user || ' ' || current_setting('is_superuser')")).toBe(
      'bojack on',
    );
    await (await connectPg({ user: 'postgres' })).query("ALTER USER postgres PASSWORD 'secret'");
    expect(await codeOf(connect({ user: 'bojack' }))).toBe('28P01');
    expect(
      await firstValue(await connect({ user: 'postgres', password: 'secret' }), 'SHOW is_superuser'),
    ).toBe('on');
  });

  test('both protocols check one, and do not say which users exist', async () => {
    const { database, connect, connectPg, log } = await startServer({ password: 'pässword' });
    await database.exec("CREATE USER unset; CREATE ROLE crew PASSWORD 'pässword'");
    for (const logIn of [connect, connectPg]) {
      await (await logIn({ user: 'minisql', password: 'pässword' })).query('SELECT 1');
      for (const user of ['minisql', 'nobody', 'unset']) {
        const { code, message, detail, hint } = await logIn({ user, password: 'wrong' }).catch(
          (error) => error,
        );
        expect({ code, message, detail, hint }).toEqual({
          code: '28P01',
          message: `password authentication failed for user "${user}"`,
        });
      }
      expect(await codeOf(logIn({ user: 'crew', password: 'pässword' }))).toBe('28000');
      expect(await codeOf(logIn({ user: 'minisql', password: 'wrong', database: 'nowhere' }))).toBe('28P01');
    }
    expect(log.filter(({ code }) => code === '28P01')).toHaveLength(8);
  });

  test('the client asks for one only when it must', async () => {
    const { database, server } = await startServer();
    let askedCount = 0;
    const password = () => `p@ss/${++askedCount}`;
    await connect(server.url, { password });
    await database.query("CREATE USER ann PASSWORD 'p@ss/1'");
    expect(
      await firstValue(await connect(server.url, { user: 'ann', password }), 'SELECT current_user'),
    ).toBe('ann');
    expect(askedCount).toBe(1);
    await connect(`ws://ann:p%40ss%2F1@127.0.0.1:${server.port}/minisql`);
  });

  test('guesses are spaced out, even when they are made at once', async () => {
    const { connect } = await startServer({ password: 'secret' });
    const start = performance.now();
    await Promise.all(['a', 'b', 'c', 'd'].map((password) => codeOf(connect({ password }))));
    expect(performance.now() - start).toBeGreaterThanOrEqual(100 + 200 + 400);
  });

  test('nothing runs before the login', async () => {
    const { server } = await startServer({ password: 'secret' });
    const client = new PostgresSocket(server.port).send(startup({ user: 'minisql' }), query('SELECT 1'));
    expect(await client.until('hung up')).toEqual(['auth 10', 'FATAL 08P01', 'hung up']);
  });

  test('they outlast a restart, and reach no file, log or view', async () => {
    const path = join(temporaryFolder(), 'shop.db');
    const first = await startServer({ password: 'secret-one', slowQueryMs: 0 }, path);
    const admin = await first.connect({ password: 'secret-one' });
    await admin.query("CREATE /* for the shop */ USER ann PASSWORD 'secret-two'");
    const activity = await first.database.query('TABLE pg_stat_activity');
    expect(JSON.stringify([first.log, activity]) + readFileSync(`${path}-wal`, 'latin1')).not.toContain(
      'secret-',
    );
    expect(first.log.some(({ message }) => message === 'slow query')).toBe(true);
    await first.stop();

    const { connect } = await startServer({}, path);
    expect(await codeOf(connect())).toBe('28P01');
    await connect({ password: 'secret-one' });
    await connect({ user: 'ann', password: 'secret-two' });
  });
});

describe('rights', () => {
  async function startWithUsers() {
    const started = await startServer();
    await started.database.exec('CREATE USER ann; CREATE USER bob CREATEDB CREATEROLE; CREATE DATABASE shop');
    return {
      ...started,
      ann: await started.connect({ user: 'ann' }),
      bob: await started.connect({ user: 'bob' }),
    };
  }

  test('a plain user manages only its own password', async () => {
    const { ann } = await startWithUsers();
    const refused = [
      'CREATE USER cy',
      'DROP USER bob',
      'ALTER USER bob RENAME TO cy',
      "ALTER USER bob PASSWORD 'x'",
      'ALTER USER ann SUPERUSER',
      "ALTER USER ann PASSWORD 'x' CREATEDB",
      'CREATE DATABASE mine',
      'DROP DATABASE shop',
      'TABLE pg_authid',
      'TABLE pg_shadow',
    ];
    for (const sql of refused) expect(await codeOf(ann.query(sql)), sql).toBe('42501');
    expect((await ann.query("ALTER USER CURRENT_USER PASSWORD 'x'")).tag).toBe('ALTER ROLE');
  });

  test('CREATEDB and CREATEROLE stop short of what is a superuser’s', async () => {
    const { bob } = await startWithUsers();
    await bob.exec('CREATE DATABASE mine; DROP DATABASE mine; CREATE USER cy; DROP USER cy');
    const refused = [
      'DROP DATABASE shop',
      'CREATE USER cy SUPERUSER',
      'ALTER USER bob SUPERUSER',
      "ALTER USER minisql PASSWORD 'x'",
    ];
    for (const sql of refused) expect(await codeOf(bob.query(sql)), sql).toBe('42501');
  });

  test('a user who is dropped keeps no rights', async () => {
    const { database, bob } = await startWithUsers();
    await database.query('DROP USER bob');
    expect(await codeOf(bob.query('CREATE USER cy'))).toBe('42501');
  });

  test('only a superuser sees and stops the statements of others, in any database', async () => {
    const { database, connect, ann, bob } = await startWithUsers();
    const inShop = await connect({ user: 'bob', database: 'shop' });
    const id = await firstValue(inShop, 'SELECT pg_backend_pid()');
    const sleeping = codeOf(inShop.query('SELECT pg_sleep(60)'));
    await untilRunning(database, 'SELECT pg_sleep(60)');
    const sql = `SELECT datname, usename, client_addr, query FROM pg_stat_activity WHERE pid = ${id}`;
    const visible = { datname: 'shop', usename: 'bob' };
    expect((await bob.query(sql)).rows).toEqual([
      { ...visible, client_addr: '127.0.0.1', query: 'SELECT pg_sleep(60)' },
    ]);
    expect((await ann.query(sql)).rows).toEqual([
      { ...visible, client_addr: null, query: '<insufficient privilege>' },
    ]);
    expect(await codeOf(ann.query(`SELECT pg_cancel_backend(${id})`))).toBe('42501');
    expect(await codeOf(ann.query(`SELECT pg_terminate_backend(${id})`))).toBe('42501');
    await bob.query(`SELECT pg_cancel_backend(${id})`);
    expect(await sleeping).toBe('57014');
  });

  test('no client reads or writes a file', async () => {
    const { database, connect, connectPg } = await startServer();
    const [source, target] = ['source', 'target'].map((name) => join(temporaryFolder(), name));
    writeFileSync(source, '1\n');
    await database.query('CREATE TABLE t (id int)');
    const remote = await connect();
    const inTransaction = { query: (sql: string) => remote.transaction((tx) => tx.query(sql)) };
    for (const client of [remote, inTransaction, await connectPg()]) {
      expect(await codeOf(client.query(`COPY t FROM '${source}'`))).toBe('42501');
      expect(await codeOf(client.query(`COPY t TO '${target}'`))).toBe('42501');
    }
    expect(existsSync(target)).toBe(false);
  });
});

describe('TLS', () => {
  const tls = makeCertificate();

  test('both protocols use it, and verify the certificate', async () => {
    const { server, connect, connectPg } = await startServer({ tls, password: 'secret' });
    const password = 'secret';
    const sql = 'SELECT generate_series(1, 20000)';
    expect(server.url).toMatch(/^wss:/);
    expect((await (await connect({ ca: tls.cert, password })).query(sql)).rowCount).toBe(20000);
    expect((await (await connectPg({ ssl: { ca: tls.cert }, password })).query(sql)).rowCount).toBe(20000);
    await expect(connect({ password })).rejects.toMatchObject({
      code: '08001',
      message: expect.stringContaining('self-signed'),
    });
    expect(await codeOf(connect({ ca: makeCertificate().cert, password }))).toBe('08001');
    const status = await new Promise((resolve) =>
      get(`https://127.0.0.1:${server.port}/health`, { ca: tls.cert }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
    expect(status).toBe(200);
  });

  test('a certificate for another address is refused', async () => {
    const foreign = makeCertificate('127.0.0.2');
    const { connect } = await startServer({ tls: foreign });
    await expect(connect({ ca: foreign.cert })).rejects.toThrow(/does not match/);
  });

  test('a login without it is refused unless that is allowed', async () => {
    const strict = await startServer({ tls });
    expect(await codeOf(strict.connectPg())).toBe('28000');
    expect(await codeOf(connect({ host: '127.0.0.1', port: strict.server.port }))).toBe('28000');
    await (await startServer({ tls, allowInsecure: true })).connectPg();
  });

  test('a cancel request needs none', async () => {
    const { database, server, connectPg } = await startServer({ tls });
    const client = await connectPg({ ssl: { ca: tls.cert } });
    const sleeping = codeOf(client.query('SELECT pg_sleep(60)'));
    await untilRunning(database, 'SELECT pg_sleep(60)');
    new PostgresSocket(server.port).send(cancelRequest(client.processID, client.secretKey));
    expect(await sleeping).toBe('57014');
  });

  test('plain bytes behind the request for it are refused', async () => {
    const { server } = await startServer({ tls });
    const client = new PostgresSocket(server.port).send(SSL_REQUEST, startup({ user: 'minisql' }));
    expect(await client.until('hung up')).toEqual(['FATAL 08P01', 'hung up']);
  });

  test('a server without it says so, and goes on', async () => {
    const { server } = await startServer();
    const client = new PostgresSocket(server.port);
    expect([await client.send(GSS_REQUEST).letter(), await client.send(SSL_REQUEST).letter()]).toEqual([
      'N',
      'N',
    ]);
    const answers = await client
      .send(startup({ user: 'ann', '_pq_.future': '1' }, (3 << 16) + 2))
      .until('ready');
    expect(answers.slice(0, 2)).toEqual(['negotiate', 'auth 0']);
    expect(answers).toContain('set server_version=15.0');
    expect(await codeOf(connect(`wss://127.0.0.1:${server.port}`))).toBe('08001');
  });
});

describe('exposure', () => {
  test('listening beyond loopback needs a password, and TLS or consent', async () => {
    const database = await open();
    await expect(serve(database, { host: '0.0.0.0', allowInsecure: true })).rejects.toThrow(
      /needs a password/,
    );
    await expect(serve(database, { host: '::', password: 'secret' })).rejects.toThrow(/needs TLS/);
    await expect(serve(database, { password: '' })).rejects.toThrow(/not empty/);
    await expect(
      serve(database, { tls: { ...makeCertificate(), key: makeCertificate().key } }),
    ).rejects.toThrow(/TLS certificate/);
    await database.close();
  });

  test('beyond loopback, removing the last password lets nobody in', async () => {
    const { database, server } = await startServer({
      host: '0.0.0.0',
      password: 'secret',
      allowInsecure: true,
    });
    const address = { host: '127.0.0.1', port: server.port };
    await connect({ ...address, password: 'secret' });
    await database.query('ALTER USER minisql PASSWORD NULL');
    expect([await codeOf(connect(address)), await codeOf(connect({ ...address, password: '' }))]).toEqual([
      '28P01',
      '28P01',
    ]);
  });

  test('a web page connects only from an allowed origin', async () => {
    const { port } = (await startServer({ allowOrigins: ['https://App.example/'] })).server;
    const statuses = {
      'https://app.example': 101,
      [`http://localhost:${port}`]: 101,
      'http://localhost:5173': 403,
      'http://app.example': 403,
      [`http://other.example:${port}`]: 403,
      null: 403,
    };
    for (const [origin, status] of Object.entries(statuses)) {
      expect(await upgradeStatus(port, { Origin: origin, Host: `other.example:${port}` }), origin).toBe(
        status,
      );
    }
    expect(await upgradeStatus(port, {})).toBe(101);
    expect(await upgradeStatus(port, { 'Sec-WebSocket-Protocol': 'minisql.v2' })).toBe(400);
  });

  test('a socket that does not log in gets little time and memory', async () => {
    const quick = await startServer({ loginTimeoutMs: 50 });
    expect(await new PostgresSocket(quick.server.port).next()).toBe('hung up');
    const { server } = await startServer({ loginTimeoutMs: 600_000 });
    const huge = frame('', Buffer.alloc(1 << 20)).subarray(0, 8);
    expect(await new PostgresSocket(server.port).send(huge).until('hung up')).toEqual([
      'FATAL 54000',
      'hung up',
    ]);
    const web = await RawWebSocket.open(server.port);
    web.webSocket.send(Buffer.alloc(1 << 20), { fin: false });
    expect(await web.next()).toEqual({ type: 'hung up' });
  });
});

// Runs in the browser, and posts what it saw to the server that gave it.
import * as client from '@minisql/client';
import * as engine from '@minisql/engine';
import * as parser from '@minisql/parser';
import * as root from 'minisql';
import * as rootParser from 'minisql/parser';

async function exercise({ open, connect, parse, format }) {
  const db = await open();
  await db.exec('CREATE TABLE t (n int PRIMARY KEY); INSERT INTO t SELECT generate_series(1, 100000)');
  const local = await db.query("SELECT sum(n), md5('') AS hash, length(gen_random_uuid()::text) FROM t");
  const connection = await connect(new URLSearchParams(location.search).get('server'), {
    password: 'secret',
  });
  const remote = await connection.query('SELECT text FROM greetings WHERE id = $1', [1]);
  await connection.close();
  return {
    local: local.rows,
    remote: remote.rows,
    formatted: format(parse('select 1').statements),
    file: await open('app.db').catch((error) => error.code),
  };
}

async function main() {
  return {
    packages: await exercise({ ...client, ...engine, ...parser }),
    root: await exercise({ ...root, ...rootParser }),
  };
}

const outcome = await main().catch((error) => ({ error: error.stack }));
await fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) });

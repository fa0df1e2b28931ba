import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { connect, open, SqlError, serve, verify } from 'minisql';
import { parse } from 'minisql/parser';
import { analyze } from 'minisql/planner';

const db = await open('library.db');
const server = await serve(db, { password: 'secret' });
const remote = await connect(server.url, { password: 'secret' });
await remote.exec('CREATE TABLE t (n int); INSERT INTO t VALUES (1), (2)');
assert.deepEqual((await remote.query('SELECT sum(n) FROM t')).rows, [{ sum: 3 }]);
await assert.rejects(remote.query('SELECT 1 / 0'), SqlError);
await remote.close();
await server.close();
await db.close();
assert.deepEqual((await verify('library.db')).problems, []);

assert.ok(parse('selct').errors[0] instanceof SqlError);
assert.equal(analyze('SELECT missing;').errors[0].code, '42703');
if (process.features.require_module)
  assert.equal(createRequire(import.meta.url)('minisql').SqlError, SqlError);
console.log('minisql can be imported, serves and connects.');

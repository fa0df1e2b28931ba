const assert = require('node:assert/strict');
const { connect } = require('@minisql/client');
const { open, SqlError } = require('@minisql/engine');
const { analyze, readMetadata } = require('@minisql/planner');
const { serve } = require('@minisql/server');

async function main() {
  const db = await open(`${process.pid}.db`);
  const server = await serve(db);
  const remote = await connect(server.url);
  await remote.query("CREATE TABLE t AS SELECT md5('') AS hash");
  assert.deepEqual((await db.query('TABLE t')).rows, [{ hash: 'd41d8cd98f00b204e9800998ecf8427e' }]);
  await assert.rejects(remote.query('SELECT 1 / 0'), SqlError);
  assert.deepEqual(analyze('TABLE t;', await readMetadata(remote)).statements[0].reads, ['public.t']);
  await remote.close();
  await server.close();
  await db.close();
  console.log('The separate packages work together.');
}

main();

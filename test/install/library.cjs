const assert = require('node:assert/strict');
const { connect, open, serve } = require('minisql');

async function main() {
  const db = await open(`${process.pid}.db`);
  const server = await serve(db);
  const remote = await connect(server.url);
  assert.deepEqual((await remote.query('SELECT 1 + 1 AS two')).rows, [{ two: 2 }]);
  await remote.close();
  await server.close();
  await db.close();
  console.log('minisql can be required.');
}

main();

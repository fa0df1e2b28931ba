import { join } from 'node:path';
import { openMiniSql, openSqlite, scratchFolder } from '../support/engines.mjs';
import { elapsed, median, printComparison } from '../support/measure.mjs';
import { SCALE } from '../support/settings.mjs';

const COMMITS = 4000 * SCALE;
const ROUNDS = 5;
const TABLE = 'CREATE TABLE events (id integer PRIMARY KEY, kind integer, note text)';

async function timeMiniSql(connectionCount) {
  const { database } = await openMiniSql(join(scratchFolder(), 'events.db'));
  await database.exec(TABLE);
  const connections = await Promise.all(Array.from({ length: connectionCount }, () => database.connect()));
  const commitShare = async (connection, first) => {
    for (let id = first; id < COMMITS; id += connectionCount) {
      await connection.query('INSERT INTO events VALUES ($1, $2, $3)', [id, id % 7, `event ${id}`]);
    }
  };
  const milliseconds = await elapsed(() => Promise.all(connections.map(commitShare)));
  const { rowCount } = await database.query('TABLE events');
  await database.close();
  return { milliseconds, rowCount };
}

/** SQLite has one writer at a time, so its connections take turns. */
async function timeSqlite(connectionCount) {
  const path = join(scratchFolder(), 'events.db');
  const connections = [];
  while (connections.length < connectionCount) {
    const { database } = await openSqlite(path);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    connections.push(database);
  }
  connections[0].exec(TABLE);
  const inserts = connections.map((each) => each.prepare('INSERT INTO events VALUES (?, ?, ?)'));
  const milliseconds = await elapsed(() => {
    for (let id = 0; id < COMMITS; id++) inserts[id % connectionCount].run(id, id % 7, `event ${id}`);
  });
  const rowCount = connections[0].prepare('SELECT count(*) FROM events').pluck().get();
  for (const connection of connections) connection.close();
  return { milliseconds, rowCount };
}

const times = {};
for (const connectionCount of [1, 16]) {
  const samples = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, time] of [timeMiniSql, timeSqlite].entries()) {
      const { milliseconds, rowCount } = await time(connectionCount);
      if (rowCount !== COMMITS) throw new Error(`${rowCount} rows were left by ${COMMITS} commits`);
      samples[side].push((1000 * milliseconds) / COMMITS);
    }
  }
  times[connectionCount === 1 ? '1 connection' : `${connectionCount} connections`] = samples.map(median);
}
printComparison('Durable commits of one row (µs each)', ['MiniSQL', 'better-sqlite3'], times, {
  withMean: false,
});

import { openMiniSql, openSqlite } from '../support/engines.mjs';
import { elapsed, median, printComparison, seededRandom } from '../support/measure.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 200_000 * SCALE;
const ROUNDS = 7;

const random = seededRandom(2);
const below = (limit) => Math.floor(random() * limit);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** In order, since each works on the rows that those before it left. */
const OPERATIONS = {
  insert: [
    'INSERT INTO accounts VALUES ($1, $2, $3, $4)',
    times(ROWS, (id) => [id, below(ROWS), `owner ${id}`, id / 4]),
  ],
  'key lookup': ['SELECT * FROM accounts WHERE id = $1', times(ROWS, () => [below(ROWS)])],
  'index range, LIMIT 10': [
    'SELECT id, score FROM accounts WHERE score >= $1 ORDER BY score LIMIT 10',
    times(ROWS / 4, () => [below(ROWS)]),
  ],
  update: ['UPDATE accounts SET balance = balance + $1 WHERE id = $2', times(ROWS, () => [1, below(ROWS)])],
  delete: ['DELETE FROM accounts WHERE id = $1', times(ROWS, (index) => [(index * 7919) % ROWS])],
};

/** Each gives a sum over what it read or changed, on which the engines must agree. */
async function runOnMiniSql({ database }, sql, parameterLists) {
  let checksum = 0;
  for (const parameters of parameterLists) {
    const { rows, rowCount } = await database.query(sql, parameters);
    checksum += rowCount + (rows.at(-1)?.score ?? 0);
  }
  return checksum;
}

function runOnSqlite({ database }, sql, parameterLists) {
  const statement = database.prepare(sql.replace(/\$\d/g, '?'));
  let checksum = 0;
  for (const parameters of parameterLists) {
    const rows = statement.reader ? statement.all(parameters) : null;
    checksum += rows ? rows.length + (rows.at(-1)?.score ?? 0) : statement.run(parameters).changes;
  }
  return checksum;
}

const samples = Object.fromEntries(Object.keys(OPERATIONS).map((name) => [name, [[], []]]));
const checksums = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [side, [open, run]] of [
    [openMiniSql, runOnMiniSql],
    [openSqlite, runOnSqlite],
  ].entries()) {
    const engine = await open();
    await engine.exec(`CREATE TABLE accounts (id integer PRIMARY KEY, score integer, owner text, balance double precision);
      CREATE INDEX by_score ON accounts (score)`);
    for (const [name, [sql, parameterLists]] of Object.entries(OPERATIONS)) {
      const milliseconds = await elapsed(async () => {
        const checksum = await run(engine, sql, parameterLists);
        checksums[name] ??= checksum;
        if (checksum !== checksums[name]) throw new Error(`the engines disagree on ${name}`);
      });
      samples[name][side].push((1000 * milliseconds) / parameterLists.length);
    }
    await engine.close();
  }
}

const medians = Object.fromEntries(Object.entries(samples).map(([name, sides]) => [name, sides.map(median)]));
printComparison(
  `One row at a time, on ${ROWS.toLocaleString('en-US')} rows (µs each)`,
  ['MiniSQL', 'better-sqlite3'],
  medians,
);

import { open } from '@minisql/engine';
import pg from 'pg';
import { expect, test } from 'vitest';
import { Generator } from './generator.js';

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 0);
const SEEDS = Number(process.env.FUZZ_RUNS ?? 12);
const STATEMENTS_PER_SEED = 60;

async function miniSql(setUp) {
  const database = await open();
  for (const sql of setUp) await database.query(sql);
  return {
    run: (sql) => database.query(sql, [], { rowMode: 'array', format: 'text' }),
    close: () => database.close(),
  };
}

async function postgres(setUp) {
  const client = new pg.Client({
    connectionString: process.env.POSTGRES_URL,
    types: { getTypeParser: () => String },
  });
  await client.connect();
  for (const sql of ['SET search_path = pg_temp', 'SET jit = off', ...setUp]) await client.query(sql);
  return { run: (text) => client.query({ text, rowMode: 'array' }), close: () => client.end() };
}

/** Padding and the sign of zero depend on which of two equal values an engine happens to keep. */
const normalized = (value) => (value === '-0' ? '0' : value?.trimEnd());

async function outcomeOf(engine, sql) {
  const { rows, fields } = await engine.run(sql).catch((error) => {
    throw new Error(`${error.message}\n${sql}`, { cause: error });
  });
  return {
    types: fields.map((field) => field.dataTypeID),
    rows: rows.map((row) => JSON.stringify(row.map(normalized))).sort(),
  };
}

/** Runs the same statements on every engine that `openAll` gives, and expects the first one's answers. */
async function expectAgreement(openAll) {
  let answersWithRows = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const generator = new Generator(seed);
    const [reference, ...others] = await Promise.all(openAll(generator.schema(), generator.indexes()));
    for (let count = 1; count <= STATEMENTS_PER_SEED; count++) {
      const sql = count % 10 === 0 ? generator.write() : generator.query();
      const expected = await outcomeOf(reference, sql);
      for (const other of others)
        expect(await outcomeOf(other, sql), `seed ${seed}: ${sql}`).toEqual(expected);
      if (expected.rows.length > 0) answersWithRows++;
    }
    for (const engine of [reference, ...others]) await engine.close();
  }
  expect(answersWithRows).toBeGreaterThan((SEEDS * STATEMENTS_PER_SEED) / 3);
}

const timeout = SEEDS * 10_000;

test('neither the optimizer nor an index changes an answer', { timeout }, () =>
  expectAgreement((schema, indexes) => [
    miniSql([...schema, 'SET minisql.optimizer = off']),
    miniSql(schema),
    miniSql([...schema, ...indexes]),
  ]),
);

test.runIf(process.env.POSTGRES_URL)('PostgreSQL gives the same answers', { timeout }, () =>
  expectAgreement((schema, indexes) => [postgres(schema), miniSql([...schema, ...indexes])]),
);

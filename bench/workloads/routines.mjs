import { openMiniSql } from '../support/engines.mjs';
import { medianTime, printComparison } from '../support/measure.mjs';
import { openPostgres } from '../support/postgres.mjs';
import { SCALE } from '../support/settings.mjs';

const COUNT = 100_000 * SCALE;

const SCHEMA = `
  CREATE TABLE items (id integer PRIMARY KEY, amount integer, edits integer DEFAULT 0);
  CREATE TABLE audit (id integer, amount integer);
  INSERT INTO items SELECT id, id % 100 FROM generate_series(1, ${COUNT}) AS id;
  CREATE TABLE stamped AS TABLE items;
  CREATE TABLE audited AS TABLE items;
  CREATE FUNCTION arithmetic(n integer) RETURNS bigint LANGUAGE plpgsql AS $$
    DECLARE total bigint := 0;
    BEGIN
      FOR i IN 1..n LOOP
        IF i % 3 = 0 THEN total := total + i; ELSE total := total - 1; END IF;
      END LOOP;
      RETURN total;
    END $$;
  CREATE FUNCTION look_up(n integer) RETURNS bigint LANGUAGE plpgsql AS $$
    DECLARE total bigint := 0; item items;
    BEGIN
      FOR i IN 1..n LOOP
        SELECT * INTO item FROM items WHERE id = i;
        total := total + item.amount;
      END LOOP;
      RETURN total;
    END $$;
  CREATE FUNCTION tax(amount integer) RETURNS integer LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN RETURN amount / 5; END $$;
  CREATE FUNCTION sql_tax(amount integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT amount / 5';
  CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.edits := OLD.edits + 1; RETURN NEW; END $$;
  CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN INSERT INTO audit VALUES (NEW.id, NEW.amount); RETURN NULL; END $$;
  CREATE TRIGGER stamp BEFORE UPDATE ON stamped FOR EACH ROW EXECUTE FUNCTION stamp();
  CREATE TRIGGER audit AFTER UPDATE ON audited FOR EACH ROW EXECUTE FUNCTION audit();
  ANALYZE`;

const updating = (table) =>
  `WITH changed AS (UPDATE ${table} SET amount = amount + 1 RETURNING amount, edits) SELECT sum(amount + edits) FROM changed`;

/** Each gives one number, on which the engines must agree. */
const CASES = {
  'loop of arithmetic': `SELECT arithmetic(${COUNT})`,
  'loop of key lookups': `SELECT look_up(${COUNT})`,
  'PL/pgSQL function for each row': 'SELECT sum(tax(amount)) FROM items',
  'SQL function for each row': 'SELECT sum(sql_tax(amount)) FROM items',
  'update with a BEFORE trigger': updating('stamped'),
  'update with an auditing AFTER trigger': updating('audited'),
};

const engines = [await openMiniSql(), await openPostgres()].filter((engine) => engine !== null);
const times = {};
const answers = {};
for (const engine of engines) {
  await engine.exec(SCHEMA);
  for (const [name, sql] of Object.entries(CASES)) {
    const run = engine.prepare(sql);
    const answer = String((await run())[0][0]);
    answers[name] ??= answer;
    if (answer !== answers[name]) throw new Error(`the engines disagree on ${name}`);
    times[name] = [...(times[name] ?? []), (1000 * (await medianTime(run, { warmUps: 1, runs: 5 }))) / COUNT];
  }
  await engine.close();
}
printComparison(
  `Procedural code, ${COUNT.toLocaleString('en-US')} rounds or rows (µs each)`,
  engines.map(({ name }) => name),
  times,
);

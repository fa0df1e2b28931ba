import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import peer from 'pgsql-ast-parser';
import { parse } from '../../packages/parser/dist/index.js';
import { median, printComparison, printTable } from '../support/measure.mjs';

const ROUNDS = 7;
const ROUND_MS = 100;
const TEXTS_PER_KIND = 20;

/** Each gives a different text for each number. */
const KINDS = {
  'key lookup': (n) => `SELECT id, name, email FROM users_${n} WHERE id = $1`,
  write: (n) =>
    `INSERT INTO stock (item, quantity, note) VALUES ($1, ${n}, 'delivery ${n}')
     ON CONFLICT (item) DO UPDATE SET quantity = stock.quantity + excluded.quantity RETURNING item, quantity`,
  "an ORM's query": (n) =>
    `select "p"."id", "p"."title", "p"."created_at", "a"."name" as "author_name"
     from "public"."posts" as "p" left join "public"."users" as "a" on "a"."id" = "p"."author_id"
     where ("p"."is_draft" = false and "p"."topic" in ($1, $2, $3)) order by "p"."id" desc limit 20 offset ${n}`,
  report: (n) =>
    `WITH recent AS (SELECT * FROM orders WHERE placed_at >= now() - interval '${n} days')
     SELECT c.country, count(*) AS orders, sum(l.price * (1 - l.discount))::numeric(12, 2) AS revenue,
       sum(CASE WHEN o.status = 'late' OR o.status IS NULL THEN 1 ELSE 0 END) AS late
     FROM recent o JOIN customers c ON c.id = o.customer JOIN lines l ON l.order_id = o.id
     WHERE c.name NOT LIKE 'test%' AND l.quantity BETWEEN 1 AND 100
       AND c.id IN (SELECT customer FROM payments WHERE amount > 0)
     GROUP BY c.country HAVING count(*) > 10 ORDER BY revenue DESC`,
  'CREATE TABLE': (n) =>
    `CREATE TABLE orders_${n} (id bigserial PRIMARY KEY, customer uuid NOT NULL REFERENCES customers (id) ON DELETE CASCADE,
       status varchar(20) NOT NULL DEFAULT 'new', total numeric(12, 2) CHECK (total >= 0), tags text[],
       placed_at timestamp with time zone DEFAULT now(), UNIQUE (customer, placed_at))`,
  'INSERT of 100 rows': (n) =>
    `INSERT INTO readings VALUES ${Array.from({ length: 100 }, (_, row) => `(${row}, 'sensor ${n}', ${row}.5, NULL)`)}`,
};

const PARSERS = { MiniSQL: (sql) => parse(sql).statements, 'pgsql-ast-parser': (sql) => peer.parse(sql) };

function microsecondsEach(read, texts) {
  const start = performance.now();
  let count = 0;
  while (performance.now() - start < ROUND_MS) {
    for (const sql of texts) if (read(sql).length !== 1) throw new Error(`not read as one statement: ${sql}`);
    count += texts.length;
  }
  return (1000 * (performance.now() - start)) / count;
}

function timesOf(textFor) {
  const texts = Array.from({ length: TEXTS_PER_KIND }, (_, n) => textFor(n));
  const parsers = Object.values(PARSERS);
  const rounds = Array.from({ length: ROUNDS }, () => parsers.map((read) => microsecondsEach(read, texts)));
  return parsers.map((_, side) => median(rounds.map((round) => round[side])));
}

async function kilobytesOf(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    absWorkingDir: join(import.meta.dirname, '..'),
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const [{ contents }] = outputFiles;
  return [contents, gzipSync(contents, { level: 9 })].map(({ length }) => length / 1000);
}

printComparison(
  'Parsing (µs a statement)',
  Object.keys(PARSERS),
  Object.fromEntries(Object.entries(KINDS).map(([name, textFor]) => [name, timesOf(textFor)])),
);
printTable(
  'The parser with its dependencies, bundled for a browser (KB)',
  ['', 'minified', 'and gzipped'],
  [
    ['@minisql/parser', ...(await kilobytesOf('../packages/parser/dist/index.js'))],
    ['pgsql-ast-parser', ...(await kilobytesOf('pgsql-ast-parser'))],
  ],
);

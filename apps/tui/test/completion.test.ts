import { expect, test } from 'vitest';
import { complete } from '../src/completion/completer.js';

const relation = (schema, name, columns) => ({
  schema,
  name,
  kind: 'table',
  isVisible: schema !== 'archive',
  columns: columns.map((column) => ({ name: column, type: 'text' })),
});

const SCHEMA = {
  relations: [
    relation('public', 'orders', ['id', 'total', 'user']),
    relation('public', 'Order Lines', ['quantity']),
    relation('public', 'people', ['id', 'name']),
    relation('archive', 'orders', ['year']),
    relation('pg_catalog', 'pg_class', ['relname']),
  ],
  functions: ['left', 'to_char'],
};

// The bar is the cursor.
test.each([
  ['SEL|', ['SELECT ']],
  ['select 1; ins|', ['insert into ']],
  ['create uni|', ['unique index ']],
  ['select * from |', ['orders', '"Order Lines"', 'people', 'archive.']],
  ['select * from people, "Order |', ['"Order Lines"']],
  ['select * from archive.|', ['orders']],
  ['select * from pg_|', ['pg_class']],
  ['with recent as (select 1) select * from re|', ['recent']],
  ['select * from orders gr|', ['group by ']],
  ['select | from orders', ['id', 'total', '"user"']],
  ['select "us| from orders', ['"user"']],
  ['select to| from orders', ['total', 'to_char(']],
  ['select p.| from orders o join people as p on true', ['id', 'name']],
  ['select a.| from archive.orders a', ['year']],
  ['select * from orders; select | from people; table orders', ['id', 'name']],
  ['select * from people where id in (select tot| from orders)', ['total']],
  [
    'select s.| from (select id, sum(total), 1 + 1, id::text as key, total::int from orders) s',
    ['id', 'sum', 'key', 'total'],
  ],
  ['with r(a, b) as (values (1, 2)) select x.| from r x', ['a', 'b']],
  ['with r as (select *, 1 one from people) select r.| from r', ['id', 'name', 'one']],
  ['with r as (select 1 as level) select lev| from r', ['level']],
  ['select * from orders wh|', ['where ']],
  ['select case id wh|', ['when ', 'where ']],
  ['update people set na|', ['name']],
  ['insert into people (id, na|', ['name']],
  ['create index on people (na|', ['name']],
  ['select 1::big|', ['bigint', 'bigserial']],
  ["select 'from pe|", []],
  ['-- from pe|', []],
  ['.mode ma|', ['markdown']],
  ['\\d archive.o|', ['orders']],
])('%s', async (input, expected) => {
  const { candidates } = await complete(
    { text: input.replace('|', ''), cursor: input.indexOf('|') },
    async () => SCHEMA,
  );
  expect(candidates.map(({ text }) => text)).toEqual(expected);
});

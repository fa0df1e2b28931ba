import { highlightLines } from '../text/highlight.js';
import { expectEnd } from './arguments.js';
import type { Command } from './command.js';

/** An invented tea shop. The orders come from arithmetic, so they are the same everywhere. */
const DEMO = `
CREATE TABLE customers (id integer PRIMARY KEY, name text NOT NULL, city text, joined date NOT NULL);
CREATE TABLE products (
  id integer PRIMARY KEY,
  name text NOT NULL UNIQUE,
  category text NOT NULL,
  price numeric(6, 2) NOT NULL CHECK (price > 0)
);
CREATE TABLE orders (
  id integer PRIMARY KEY,
  customer_id integer NOT NULL REFERENCES customers,
  product_id integer NOT NULL REFERENCES products,
  quantity integer NOT NULL DEFAULT 1,
  ordered date NOT NULL
);
CREATE INDEX orders_by_customer ON orders (customer_id);
INSERT INTO customers VALUES
  (1, 'Amara Okafor', 'Lagos', '2023-02-11'), (2, 'Björn Lindqvist', 'Malmö', '2023-03-27'),
  (3, '佐藤 花子', 'Kyoto', '2023-05-02'), (4, 'Diego Paredes', 'Lima', '2023-06-19'),
  (5, 'Elif Aydın', 'İzmir', '2023-08-08'), (6, 'Farid Haddad', NULL, '2023-09-30'),
  (7, 'Grace Whitlock', 'Leeds', '2023-11-14');
INSERT INTO products VALUES
  (1, 'Morning Assam', 'black', 6.50), (2, 'Smoked Lapsang', 'black', 8.20), (3, 'Spring Sencha', 'green', 9.80),
  (4, 'Stone-ground Matcha', 'green', 21.00), (5, 'High Mountain', 'oolong', 14.40),
  (6, 'Silver Needle', 'white', 17.90), (7, 'Garden Mint', 'herbal', 4.30), (8, 'Red Rooibos', 'herbal', 5.10);
INSERT INTO orders
  SELECT n, 1 + n * n % 31 % 7, 1 + n * 37 % 101 % 8, 1 + n * 13 % 17 % 4, DATE '2024-01-01' + n * 365 / 500
  FROM generate_series(1, 500) AS n`;

const EXAMPLE = `  SELECT category, sum(quantity * price) AS sales
  FROM orders JOIN products p ON p.id = product_id
  GROUP BY 1 ORDER BY 2 DESC;`;

export const demoCommand: Command = {
  name: '.demo',
  usage: '',
  summary: 'Create a small tea shop to explore',
  async run({ connection, display }, text) {
    expectEnd(text);
    // All or nothing, so that a table of the same name leaves the database as it was.
    if (connection.transactionStatus === 'idle') await connection.transaction((tx) => tx.exec(DEMO));
    else await connection.exec(DEMO);
    await display.print([
      'Created customers, products and orders. Try this query, and then .chart:',
      ...highlightLines(EXAMPLE, display.theme),
    ]);
  },
};

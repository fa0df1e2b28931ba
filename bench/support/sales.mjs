// An invented table of sales, with columns of mixed types.
import { seededRandom } from './measure.mjs';

const CITIES = ['Lisbon', 'Oslo', 'Nairobi', 'Lima', 'Osaka', 'Perth', 'Quebec', 'Tunis', 'Hanoi', 'Graz'];
const WORDS = ['gift', 'urgent', 'fragile', 'return', 'bulk', 'sample', 'repeat', 'late', 'paid', 'split'];

export const SALES_TABLE = `CREATE TABLE sales (
  id integer PRIMARY KEY, customer integer, region integer, quantity integer, price double precision, city text, note text)`;

export function* salesRows(count) {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random() * limit);
  for (let id = 1; id <= count; id++) {
    const city = `${CITIES[below(10)]} ${below(100)}`;
    const note = `${WORDS[below(10)]} ${WORDS[below(10)]} order ${below(1_000_000)}`;
    yield [id, below(count / 10), below(5), 1 + below(50), below(100_000) / 100, city, note];
  }
}

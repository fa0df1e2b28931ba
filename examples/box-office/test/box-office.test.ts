import { assert, expect, vi } from 'vitest';
import { guestLists, hold, pay, seatsLeft } from '../src/box-office.js';
import { HAMLET, test } from './fixtures.js';

test('a hold takes seats', async ({ db }) => {
  await hold(db, HAMLET, 'ada@example.com', 2);
  expect(await seatsLeft(db, HAMLET)).toBe(3);
});

test('each test starts from the seed, sequences included', async ({ db }) => {
  expect(await seatsLeft(db, HAMLET)).toBe(5);
  expect(await hold(db, HAMLET, 'bo@example.com', 1)).toBe(1);
});

test('buyers who come at once get no more seats than there are', async ({ db }) => {
  const buyers = Array.from({ length: 20 }, (_, index) => `buyer${index}@example.com`);
  const bookingIds = await Promise.all(buyers.map((email) => hold(db, HAMLET, email, 1)));
  expect(bookingIds.filter((id) => id !== null)).toHaveLength(5);
});

// The database's now() follows vi.setSystemTime.
test('a hold lapses unless it is paid in time', async ({ db }) => {
  vi.setSystemTime('2030-05-01T19:00Z');
  const prompt = await hold(db, HAMLET, 'ada@example.com', 2);
  const late = await hold(db, HAMLET, 'bo@example.com', 3);
  assert(prompt !== null && late !== null);

  vi.setSystemTime('2030-05-01T19:14Z');
  expect(await pay(db, prompt)).toBe(true);
  vi.setSystemTime('2030-05-01T19:16Z');
  expect(await pay(db, late)).toBe(false);

  expect(await seatsLeft(db, HAMLET)).toBe(3);
  expect(await guestLists(db)).toEqual([
    { title: 'Hamlet', bookings: [{ email: 'ada@example.com', seats: 2 }] },
    { title: 'Medea', bookings: [] },
  ]);
});

test('the database refuses a booking without seats', async ({ db }) => {
  await expect(hold(db, HAMLET, 'ada@example.com', 0)).rejects.toMatchObject({
    cause: { code: '23514', constraint: 'bookings_have_seats' },
  });
});

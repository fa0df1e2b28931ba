import { and, eq, or, sql, sum } from 'drizzle-orm';
import type { Db } from './database.js';
import { bookings, shows } from './schema.js';

/** An unpaid booking keeps its seats for a quarter of an hour. */
const isLive = or(eq(bookings.status, 'paid'), sql`${bookings.heldAt} > now() - interval '15 minutes'`);

export async function seatsLeft(db: Db, showId: number): Promise<number> {
  const [{ capacity, taken }] = await db
    .select({ capacity: shows.capacity, taken: sum(bookings.seats) })
    .from(shows)
    .leftJoin(bookings, and(eq(bookings.showId, shows.id), isLive))
    .where(eq(shows.id, showId))
    .groupBy(shows.id);
  return capacity - Number(taken);
}

/** Gives the booking's id, or null if too few seats are left. */
export function hold(db: Db, showId: number, email: string, seats: number): Promise<number | null> {
  return db.transaction(async (tx) => {
    // Without this lock, two buyers could both count the last seat as free.
    await tx.select().from(shows).where(eq(shows.id, showId)).for('update');
    if ((await seatsLeft(tx, showId)) < seats) return null;
    const [{ id }] = await tx.insert(bookings).values({ showId, email, seats }).returning();
    return id;
  });
}

/** Gives false if the hold has lapsed. */
export async function pay(db: Db, bookingId: number): Promise<boolean> {
  const { rowCount } = await db
    .update(bookings)
    .set({ status: 'paid' })
    .where(and(eq(bookings.id, bookingId), isLive));
  return rowCount === 1;
}

export function guestLists(db: Db) {
  return db.query.shows.findMany({
    columns: { title: true },
    orderBy: shows.title,
    with: { bookings: { columns: { email: true, seats: true }, where: eq(bookings.status, 'paid') } },
  });
}

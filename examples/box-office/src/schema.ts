import { relations, sql } from 'drizzle-orm';
import { check, index, integer, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';

export const shows = pgTable('shows', {
  id: serial().primaryKey(),
  title: text().notNull().unique(),
  capacity: integer().notNull(),
});

export const bookingStatus = pgEnum('booking_status', ['held', 'paid']);

export const bookings = pgTable(
  'bookings',
  {
    id: serial().primaryKey(),
    showId: integer('show_id')
      .notNull()
      .references(() => shows.id, { onDelete: 'cascade' }),
    email: text().notNull(),
    seats: integer().notNull(),
    status: bookingStatus().notNull().default('held'),
    heldAt: timestamp('held_at', { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [
    index('bookings_by_show').on(table.showId),
    check('bookings_have_seats', sql`${table.seats} > 0`),
  ],
);

export const showRelations = relations(shows, ({ many }) => ({ bookings: many(bookings) }));

export const bookingRelations = relations(bookings, ({ one }) => ({
  show: one(shows, { fields: [bookings.showId], references: [shows.id] }),
}));

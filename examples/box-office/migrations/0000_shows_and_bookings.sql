CREATE TYPE "public"."booking_status" AS ENUM('held', 'paid');--> statement-breakpoint
CREATE TABLE "bookings" (
	"id" serial PRIMARY KEY NOT NULL,
	"show_id" integer NOT NULL,
	"email" text NOT NULL,
	"seats" integer NOT NULL,
	"status" "booking_status" DEFAULT 'held' NOT NULL,
	"held_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "bookings_have_seats" CHECK ("bookings"."seats" > 0)
);
--> statement-breakpoint
CREATE TABLE "shows" (
	"id" serial PRIMARY KEY NOT NULL,
	"title" text NOT NULL,
	"capacity" integer NOT NULL,
	CONSTRAINT "shows_title_unique" UNIQUE("title")
);
--> statement-breakpoint
ALTER TABLE "bookings" ADD CONSTRAINT "bookings_show_id_shows_id_fk" FOREIGN KEY ("show_id") REFERENCES "public"."shows"("id") ON DELETE cascade ON UPDATE no action;
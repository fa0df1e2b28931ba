SET TIME ZONE 'america/new_york';
SHOW TimeZone;
--| TimeZone:text
--| America/New_York
-- A skipped local time takes the offset before the change, and a repeated one the offset after.
SELECT timestamptz '2024-03-10 02:30' AS skipped, timestamptz '2024-11-03 01:30' AS repeated;
--| skipped:timestamptz | repeated:timestamptz
--| 2024-03-10 03:30:00-04 | 2024-11-03 01:30:00-05
-- A day follows the calendar, and hours do not.
SELECT timestamptz '2024-03-09 12:00' + interval '1 day' AS day, timestamptz '2024-03-09 12:00' + interval '24 hours' AS hours;
--| day:timestamptz | hours:timestamptz
--| 2024-03-10 12:00:00-04 | 2024-03-10 13:00:00-04
SELECT date_trunc('day', timestamptz '2024-03-10 12:00') AS here, date_trunc('day', timestamptz '2024-03-10 12:00', 'Asia/Tokyo') AS tokyo;
--| here:timestamptz | tokyo:timestamptz
--| 2024-03-10 00:00:00-05 | 2024-03-10 11:00:00-04
-- Before standard time, and long after the last rule.
SELECT timestamptz '1850-01-01 12:00 UTC' AS mean_time, timestamptz '280000-07-01 12:00 UTC' AS far;
--| mean_time:timestamptz | far:timestamptz
--| 1850-01-01 07:03:58-04:56:02 | 280000-07-01 08:00:00-04
-- POSIX offsets count west, and intervals east.
SELECT timestamptz '2024-01-01 00:00 UTC' AT TIME ZONE 'UTC+3' AS posix, timestamptz '2024-01-01 00:00 UTC' AT TIME ZONE interval '3 hours' AS east;
--| posix:timestamp | east:timestamp
--| 2023-12-31 21:00:00 | 2024-01-01 03:00:00
SELECT timestamp '2024-07-01 12:00' AT TIME ZONE 'Asia/Kathmandu' AS instant, timetz '23:00+00' AT TIME ZONE 'JST' AS wrapped;
--| instant:timestamptz | wrapped:1266
--| 2024-07-01 02:15:00-04 | 08:00:00+09
SELECT now() AT TIME ZONE 'Nowhere';
--| ERROR 22023
-- An abbreviation whose meaning has changed.
SELECT timestamptz '2010-07-01 12:00 MSK' AS three, timestamptz '2012-07-01 12:00 MSK' AS four, timestamptz '2011-03-27 02:30 MSK' AS skipped;
--| three:timestamptz | four:timestamptz | skipped:timestamptz
--| 2010-07-01 05:00:00-04 | 2012-07-01 04:00:00-04 | 2011-03-26 18:30:00-04
SET TIME ZONE 'CET-1CEST,M3.5.0,M10.5.0/3';
SELECT to_char(timestamptz '2024-03-31 00:59 UTC', 'HH24:MI TZ') AS winter, to_char(timestamptz '2024-03-31 01:00 UTC', 'HH24:MI TZ') AS summer;
--| winter:text | summer:text
--| 01:59 CET | 03:00 CEST
SET TIME ZONE -3.5;
SHOW TimeZone;
--| TimeZone:text
--| <-03:30>+03:30
SET TIME ZONE 'Nowhere';
--| ERROR 22023

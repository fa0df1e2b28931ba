-- Fractions spill into smaller units.
SELECT interval '1.5 years' AS years, interval '1.5 months' AS months, interval '1.5 weeks ago' AS weeks;
--| years:interval | months:interval | weeks:interval
--| 1 year 6 mons | 1 mon 15 days | -10 days -12:00:00
SELECT interval '2-6 3 4:05:06' AS standard, interval 'P2Y6M3DT4H5M6.5S' AS iso, interval 'P0002-06-03T04:05:06' AS positional;
--| standard:interval | iso:interval | positional:interval
--| 2 years 6 mons 3 days 04:05:06 | 2 years 6 mons 3 days 04:05:06.5 | 2 years 6 mons 3 days 04:05:06
SELECT interval '1 day 2 days';
--| ERROR 22007
SELECT interval '3000000000 days';
--| ERROR 22015
-- Fields say what a bare number counts, and cut what is smaller.
SELECT interval '7' month AS months, interval '2 03:04:05' day to hour AS hours, interval '3:04' minute to second AS minutes;
--| months:interval | hours:interval | minutes:interval
--| 7 mons | 2 days 03:00:00 | 00:03:04
SELECT interval '1.2378' second(2) AS rounded;
--| rounded:interval
--| 00:00:01.24
-- Arithmetic.
SELECT interval '1 month 1 day' / 4 AS quarter, 2.5 * interval '1 month 1 hour' AS scaled, - interval '1 day -1 hour' AS negated;
--| quarter:interval | scaled:interval | negated:interval
--| 7 days 18:00:00 | 2 mons 15 days 02:30:00 | -1 days +01:00:00
SELECT interval '1 day' / 0;
--| ERROR 22012
SELECT interval '2000000000 days' * 2;
--| ERROR 22008
SELECT interval '1 month' = interval '720 hours' AS equal;
--| equal:bool
--| t
SELECT justify_hours('50 hours'), justify_days('65 days'), justify_interval('1 month -1 second');
--| justify_hours:interval | justify_days:interval | justify_interval:interval
--| 2 days 02:00:00 | 2 mons 5 days | 29 days 23:59:59
SELECT sum(span), avg(span), percentile_cont(0.5) WITHIN GROUP (ORDER BY span) FROM (VALUES (interval '1 day'), ('2 hours'), (NULL)) AS spans (span);
--| sum:interval | avg:interval | percentile_cont:interval
--| 1 day 02:00:00 | 13:00:00 | 13:00:00
-- Styles.
SET IntervalStyle = sql_standard;
SELECT interval '-1 2:03:04' AS all_negative, interval '1 year -2 days' AS mixed;
--| all_negative:interval | mixed:interval
--| -1 2:03:04 | +1-0 -2 +0:00:00
SET IntervalStyle = iso_8601;
SELECT interval '14 months -2 days 3.5 seconds' AS mixed, interval '0' AS zero;
--| mixed:interval | zero:interval
--| P1Y2M-2DT3.5S | PT0S
SET IntervalStyle = postgres_verbose;
SELECT interval '-14 months 2 days -1 second' AS mixed;
--| mixed:interval
--| @ 1 year 2 mons -2 days 1 sec ago

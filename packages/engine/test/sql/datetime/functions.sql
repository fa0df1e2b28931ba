-- A day that the month lacks becomes its last.
SELECT date '2024-01-31' + interval '1 month' AS leap, date '2024-03-01' - 1 AS before, date '2024-03-01' - date '2023-03-01' AS days;
--| leap:timestamp | before:date | days:int4
--| 2024-02-29 00:00:00 | 2024-02-29 | 366
SELECT date '5874897-12-31' + 1;
--| ERROR 22008
SELECT date 'infinity' - date '2024-01-01';
--| ERROR 22008
SELECT timestamp '2024-03-01 01:00' - timestamp '2024-02-27 02:00' AS elapsed, time '23:00' + interval '2 hours' AS wrapped;
--| elapsed:interval | wrapped:time
--| 2 days 23:00:00 | 01:00:00
SELECT age(timestamp '2024-03-01', timestamp '1990-01-31 12:00') AS forward, age(timestamp '1990-01-31 12:00', timestamp '2024-03-01') AS backward;
--| forward:interval | backward:interval
--| 34 years 1 mon 12:00:00 | -34 years -1 mons -12:00:00
-- extract is exact, and date_part a float.
SELECT extract(second FROM time '10:20:30.5'), date_part('second', time '10:20:30.5'), extract(epoch FROM interval '1 year 1 month') AS epoch;
--| extract:numeric | date_part:float8 | epoch:numeric
--| 30.500000 | 30.5 | 34149600.000000
SELECT extract(week FROM date '2021-01-03') AS week, extract(isoyear FROM date '2021-01-03') AS year, extract(century FROM date '0100-01-01 BC') AS century;
--| week:numeric | year:numeric | century:numeric
--| 53 | 2020 | -1
SELECT extract(year FROM timestamp 'infinity') AS year, extract(month FROM timestamp 'infinity') AS month;
--| year:numeric | month:numeric
--| Infinity | ∅
SELECT extract(hour FROM date '2024-01-01');
--| ERROR 0A000
SELECT extract(fortnight FROM date '2024-01-01');
--| ERROR 22023
SELECT unit, date_trunc(unit, timestamp '2000-08-17 10:20:30.456') FROM (VALUES ('century'), ('quarter'), ('week'), ('minute')) AS units (unit) ORDER BY unit;
--| unit:text | date_trunc:timestamp
--| century | 1901-01-01 00:00:00
--| minute | 2000-08-17 10:20:00
--| quarter | 2000-07-01 00:00:00
--| week | 2000-08-14 00:00:00
SELECT date_bin('15 minutes', timestamp '1999-12-31 23:50', timestamp '2024-01-01 00:01') AS before_origin;
--| before_origin:timestamp
--| 1999-12-31 23:46:00
SELECT date_bin('1 month', timestamp '2024-01-01', timestamp '2024-01-01');
--| ERROR 0A000
-- Constructors.
SELECT make_date(-44, 3, 15), make_time(8, 15, 23.5), make_interval(weeks => 2, secs => 1.5), to_timestamp(1700000000.25);
--| make_date:date | make_time:time | make_interval:interval | to_timestamp:timestamptz
--| 0044-03-15 BC | 08:15:23.5 | 14 days 00:00:01.5 | 2023-11-14 22:13:20.25+00
SELECT make_timestamptz(2024, 7, 1, 12, 0, 0, '+02') AS by_offset, make_timestamptz(2024, 7, 1, 12, 0, 0, 'Europe/Oslo') AS by_name;
--| by_offset:timestamptz | by_name:timestamptz
--| 2024-07-01 10:00:00+00 | 2024-07-01 10:00:00+00
SELECT make_date(2023, 2, 29);
--| ERROR 22008
-- A period does not include its end.
SELECT (date '2024-01-01', date '2024-02-01') OVERLAPS (date '2024-02-01', date '2024-03-01') AS touching, (time '10:00', interval '2 hours') OVERLAPS (time '11:00', time '13:00') AS crossing;
--| touching:bool | crossing:bool
--| f | t
SELECT month FROM generate_series(timestamp '2024-01-31', '2024-04-30', '1 month') AS month ORDER BY month;
--| month:timestamp
--| 2024-01-31 00:00:00
--| 2024-02-29 00:00:00
--| 2024-03-29 00:00:00
--| 2024-04-29 00:00:00
SELECT * FROM generate_series(timestamp '2024-01-31', '2024-04-30', '0');
--| ERROR 22023

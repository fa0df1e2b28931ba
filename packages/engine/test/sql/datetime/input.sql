-- One date in many forms.
SELECT date '2024-03-09' AS iso, date 'March 9, 2024' AS words, date '3/9/24' AS slashes, date '09-Mar-2024' AS dashes;
--| iso:date | words:date | slashes:date | dashes:date
--| 2024-03-09 | 2024-03-09 | 2024-03-09 | 2024-03-09
SELECT date '20240309' AS packed, date '2024.069' AS day_of_year, date 'J2460379' AS julian;
--| packed:date | day_of_year:date | julian:date
--| 2024-03-09 | 2024-03-09 | 2024-03-09
-- The ends of the ranges, and eras.
SELECT date '4714-11-24 BC' AS first, date '5874897-12-31' AS last, timestamp '294276-12-31 23:59:59.999999' AS latest;
--| first:date | last:date | latest:timestamp
--| 4714-11-24 BC | 5874897-12-31 | 294276-12-31 23:59:59.999999
SELECT date '4714-11-23 BC';
--| ERROR 22008
SELECT timestamp '294277-01-01';
--| ERROR 22008
SELECT date '0000-01-01';
--| ERROR 22008
SELECT date '2023-02-29';
--| ERROR 22008
SELECT date 'next week';
--| ERROR 22007
-- Special words.
SELECT date 'infinity' AS late, timestamp '-infinity' AS early, timestamptz 'epoch' AS epoch, time 'allballs' AS midnight;
--| late:date | early:timestamp | epoch:timestamptz | midnight:time
--| infinity | -infinity | 1970-01-01 00:00:00+00 | 00:00:00
SELECT date 'tomorrow' - date 'yesterday' AS days;
--| days:int4
--| 2
-- Times.
SELECT time '9:15 pm' AS evening, time '12:00 am' AS midnight, time '24:00' AS day_end, time '211500.25' AS packed;
--| evening:time | midnight:time | day_end:time | packed:time
--| 21:15:00 | 00:00:00 | 24:00:00 | 21:15:00.25
SELECT time '24:00:01';
--| ERROR 22008
SELECT timetz '09:15 PST' AS abbreviated, timetz '09:15+0545' AS packed, timetz '2024-07-01 09:15 Europe/Oslo' AS named;
--| abbreviated:1266 | packed:1266 | named:1266
--| 09:15:00-08 | 09:15:00+05:45 | 09:15:00+02
SELECT timetz '09:15 Europe/Oslo';
--| ERROR 22007
SELECT timestamptz '2024-03-09T10:20:30.1234567Z' AS rounded, timestamptz 'Sat Mar 9 10:20:30 2024 EST' AS words;
--| rounded:timestamptz | words:timestamptz
--| 2024-03-09 10:20:30.123457+00 | 2024-03-09 15:20:30+00
SELECT timestamptz '2024-03-09 10:20 +16';
--| ERROR 22009
SELECT timestamptz '2024-03-09 10:20 Mars/Olympus';
--| ERROR 22023
-- Precision rounds.
SELECT '2024-12-31 23:59:59.6'::timestamp(0) AS next_year, '10:00:00.456'::time(2) AS hundredths;
--| next_year:timestamp | hundredths:time
--| 2025-01-01 00:00:00 | 10:00:00.46
-- DateStyle decides both the order of fields and the output.
SET DateStyle = 'SQL, DMY';
SELECT date '3/9/24' AS day_first, timestamptz '2024-03-09 10:20' AS instant;
--| day_first:date | instant:timestamptz
--| 03/09/2024 | 09/03/2024 10:20:00 UTC
SET DateStyle = 'German';
SELECT date '2024-03-09' AS dotted;
--| dotted:date
--| 09.03.2024
SET DateStyle = 'Postgres, MDY';
SELECT timestamp '0044-03-15 11:00 BC' AS ides;
--| ides:timestamp
--| Fri Mar 15 11:00:00 0044 BC
SET DateStyle = 'ISO, German';
--| ERROR 22023

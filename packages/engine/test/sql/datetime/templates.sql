-- Names are padded unless FM says otherwise, and follow the pattern's case.
SELECT to_char(timestamp '2024-05-02 15:04:05.678', 'Day|FMDay|MON|month|DDth|HH:MI am|MS|"Q"Q|RM|J') AS printed;
--| printed:text
--| Thursday |Thursday|MAY|may      |02nd|03:04 pm|678|Q2|V   |2460433
SELECT to_char(timestamp '2021-01-03', 'IYYY-IW-ID IDDD') AS iso, to_char(timestamp '0044-03-15 BC', 'Y,YYY B.C. CC') AS ancient;
--| iso:text | ancient:text
--| 2020-53-7 371 | 0,044 B.C. -01
SELECT to_char(interval '3 days 50 hours 4 minutes', 'DD HH24:MI') AS span, to_char(timestamp 'infinity', 'YYYY') AS endless;
--| span:text | endless:text
--| 03 50:04 | ∅
SELECT to_char(interval '1 day', 'Day');
--| ERROR 22007
-- Separators need not match, and adjacent numbers have fixed widths.
SELECT to_date('2024/ 5/2', 'YYYY-MM-DD') AS loose, to_date('20240502', 'YYYYMMDD') AS packed, to_date('2 may 69', 'DD Mon YY') AS short_year;
--| loose:date | packed:date | short_year:date
--| 2024-05-02 | 2024-05-02 | 2069-05-02
SELECT to_date('2020-53-7', 'IYYY-IW-ID') AS iso, to_date('2024 366', 'YYYY DDD') AS day_of_year;
--| iso:date | day_of_year:date
--| 2021-01-03 | 2024-12-31
SELECT to_timestamp('2024-05-02 03:04 PM -05:30', 'YYYY-MM-DD HH:MI AM TZH:TZM') AS zoned, to_timestamp('2024 5.3', 'YYYY SS.MS') AS fraction;
--| zoned:timestamptz | fraction:timestamptz
--| 2024-05-02 20:34:00+00 | 2024-01-01 00:00:05.3+00
SELECT to_date('2023-02-29', 'YYYY-MM-DD');
--| ERROR 22008
SELECT to_date('2024-xx', 'YYYY-MM');
--| ERROR 22007
SELECT to_date('2024 10', 'IYYY MM');
--| ERROR 22007
SELECT to_timestamp('13', 'HH12');
--| ERROR 22007

SELECT item, jsonb_path_query(item, '$.datetime().type()') AS type, jsonb_path_query(item, '$.datetime()') AS printed
FROM jsonb_array_elements('["2017-03-10", "12:34:56", "12:34:56+3", "2017-03-10 12:34:56.5", "2017-03-10T12:34:56-3:10"]') item;
--| item:jsonb | type:jsonb | printed:jsonb
--| "12:34:56" | "time without time zone" | "12:34:56"
--| "12:34:56+3" | "time with time zone" | "12:34:56+03:00"
--| "2017-03-10 12:34:56.5" | "timestamp without time zone" | "2017-03-10T12:34:56.5"
--| "2017-03-10" | "date" | "2017-03-10"
--| "2017-03-10T12:34:56-3:10" | "timestamp with time zone" | "2017-03-10T12:34:56-03:10"
SELECT jsonb_path_query('"10.03.2017"', '$.datetime("dd.mm.yyyy")');
--| jsonb_path_query:jsonb
--| "2017-03-10"
SELECT jsonb_path_query('"10.03.2017 12:34"', '$.datetime("dd.mm.yyyy")');
--| ERROR 22007
SELECT jsonb_path_query('"10-03-2017"', '$.datetime("dd.mm.yyyy")');
--| ERROR 22007
SELECT jsonb_path_query('"bogus"', '$.datetime()');
--| ERROR 22031
SELECT jsonb_path_query('1', '$.datetime()');
--| ERROR 22031

-- A comparison that needs the session's zone needs a _tz function.
SELECT jsonb_path_query_array('["2017-03-09", "2017-03-10 00:00:01", "12:00:00"]', '$[*].datetime() ? (@ > "2017-03-10".datetime())');
--| jsonb_path_query_array:jsonb
--| ["2017-03-10T00:00:01"]
SELECT jsonb_path_query('"2017-03-10 01:00:00+04"', '$.datetime() < "2017-03-10".datetime()');
--| ERROR 0A000
SELECT jsonb_path_query_tz('"2017-03-10 01:00:00+04"', '$.datetime() < "2017-03-10".datetime()');
--| jsonb_path_query_tz:jsonb
--| true

CREATE EXTENSION "uuid-ossp";
SELECT uuid_generate_v3(uuid_ns_dns(), 'example.org'), uuid_generate_v5(uuid_ns_url(), 'é'), uuid_nil();
--| uuid_generate_v3:uuid | uuid_generate_v5:uuid | uuid_nil:uuid
--| 04738bdf-b25a-3829-a801-b21a1d25095b | 10e1d6de-dc68-53f0-883a-30ec870dd739 | 00000000-0000-0000-0000-000000000000
SELECT substr(uuid_generate_v1mc()::text, 15, 1) AS timed, substr(uuid_generate_v4()::text, 15, 1) AS random;
--| timed:text | random:text
--| 1 | 4

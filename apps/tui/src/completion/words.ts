/** The keywords worth offering in each place, the likeliest first. */

const phrases = (list: string): string[] => list.trim().split(/\s*,\s*/);

export const STATEMENT_STARTS = phrases(`
  select, insert into, update, delete from, create, alter, drop, with, explain, begin, commit, rollback, analyze,
  call, checkpoint, comment on, copy, deallocate, do, execute, listen, lock, merge into, notify, prepare,
  refresh materialized view, release, reset, savepoint, set, show, table, truncate, vacuum, values`);

export const OBJECT_KINDS = phrases(`
  table, index, unique index, view, materialized view, schema, sequence, type, domain, function, procedure,
  trigger, extension, database, user, temporary, or replace`);

/** What can start an expression or a query. */
export const OPERAND_STARTS = phrases(`
  select, distinct, case, cast, not, null, true, false, default, exists, array, all, any, by, coalesce, nullif,
  greatest, least, extract, interval, current_date, current_timestamp, between, in, like, ilike, when, from, values`);

/** What can follow a name or a value. */
export const CONTINUATIONS = phrases(`
  from, where, join, left join, right join, full join, cross join, inner join, on, using, as, and, or, group by,
  order by, having, limit, offset, asc, desc, nulls first, nulls last, is null, is not null, is distinct from, in,
  not, like, ilike, between, union, intersect, except, over, partition by, filter, into, set,
  values, select, returning, on conflict, do nothing, do update, for update, by`);

/** What can also follow one inside CASE or MERGE. */
export const BRANCH_WORDS = phrases('when, then, else, end');

/** What can follow a name in a definition. */
export const DEFINITION_WORDS = phrases(`
  primary key, not null, null, unique, default, references, check, constraint, foreign key, add, drop, alter, column,
  rename, to, type, cascade, restrict, if exists, if not exists, generated always as, identity, on delete, on update,
  returns, language`);

export const TYPE_NAMES = phrases(`
  integer, bigint, smallint, text, varchar, boolean, numeric, real, double precision, date, time, timestamp,
  timestamptz, interval, uuid, jsonb, json, bytea, serial, bigserial`);

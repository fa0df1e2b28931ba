/**
 * A session that is interrupted stops waiting for its database to be made or dropped, and that goes on without
 * it. Otherwise two sessions that drop each other's databases would each wait for the other to end.
 */
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { CreateDatabase, Drop, Option } from '@minisql/parser';
import { BOOLEAN, type Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { EMPTY_TEMPLATES, unknownDatabase } from './databases.js';
import { findUser, isSuperuser, mayOversee, ownUser, permissionDenied } from './rights.js';

const C_LOCALE = /^(C|POSIX|C\.utf-?8)$/i;
const ANYTHING = /^/;

/** The values that each option can have. All but `template`, `owner` and `is_template` say what is so anyway. */
const OPTIONS: ReadonlyMap<string, RegExp> = new Map([
  ['template', ANYTHING],
  ['owner', ANYTHING],
  ['is_template', ANYTHING],
  ['tablespace', ANYTHING],
  ['strategy', /^(wal_log|file_copy)$/i],
  ['encoding', /^(utf-?8|unicode|6)$/i],
  ['locale', C_LOCALE],
  ['lc_collate', C_LOCALE],
  ['lc_ctype', C_LOCALE],
  ['locale_provider', /^libc$/i],
  ['allow_connections', /^(true|on|1)$/i],
  ['connection_limit', /^-1$/],
]);

/** How long DROP DATABASE waits for the sessions of clients that have only just hung up. */
const LEAVING_MILLIS = 1000;
const POLL_MILLIS = 10;

function readOptions(options: readonly Option[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { name, value, span } of options) {
    const allowed = OPTIONS.get(name);
    if (allowed === undefined)
      throw new SqlError(SqlState.syntaxError, `option "${name}" not recognized`, { span });
    if (typeof value !== 'string') continue;
    if (!allowed.test(value)) throw notSupported(`a database with ${name.toUpperCase()} ${value}`, span);
    values.set(name, value);
  }
  return values;
}

function ownerOf(session: Session, name: string): number {
  const owner = name === session.user ? ownUser(session) : findUser(session, name);
  if (owner === undefined) throw new SqlError(SqlState.undefinedObject, `role "${name}" does not exist`);
  if (name !== session.user && !isSuperuser(session))
    throw permissionDenied(`must be member of role "${name}"`);
  return owner.oid;
}

export function* createDatabase(session: Session, { name, options }: CreateDatabase): Task {
  session.transactions.forbidBlock('CREATE DATABASE');
  const values = readOptions(options);
  if (!isSuperuser(session) && !ownUser(session)?.createDatabase) {
    throw permissionDenied('permission denied to create database');
  }
  const { databases } = session.engine.cluster;
  const owner = ownerOf(session, values.get('owner') ?? session.user);
  const isTemplate = BOOLEAN.parse(values.get('is_template') ?? 'false', session.context);
  const written = values.get('template');
  const template = written === undefined || EMPTY_TEMPLATES.includes(written) ? null : written;
  if (template !== null && !databases.isFirst(template) && !databases.findRecord(template)) {
    throw new SqlError(SqlState.invalidCatalogName, `template database "${template}" does not exist`);
  }
  yield databases.create({ name, owner, isTemplate }, template);
}

function sessionsIn(session: Session, name: string): Session[] {
  return session.engine.cluster.sessions().filter(({ engine }) => engine.name === name);
}

function* waitUntilUnused(session: Session, name: string): Task {
  for (let waited = 0; sessionsIn(session, name).length > 0; waited += POLL_MILLIS) {
    if (waited >= LEAVING_MILLIS) {
      throw new SqlError(SqlState.objectInUse, `database "${name}" is being accessed by other users`, {
        hint: 'WITH (FORCE) ends their connections.',
      });
    }
    yield new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
  }
}

export function* dropDatabase(session: Session, { objects, ifExists, force }: Drop): Task {
  session.transactions.forbidBlock('DROP DATABASE');
  const { name } = objects[0].name;
  const { databases } = session.engine.cluster;
  const record = databases.findRecord(name);
  if (record === undefined && !databases.isFirst(name)) {
    if (!ifExists) throw unknownDatabase(name);
    session.context.notice(`database "${name}" does not exist, skipping`);
    return;
  }
  if (!isSuperuser(session) && (record === undefined || record.owner !== ownUser(session)?.oid)) {
    throw permissionDenied(`must be owner of database ${name}`);
  }
  if (name === session.engine.name)
    throw new SqlError(SqlState.objectInUse, 'cannot drop the currently open database');
  if (record === undefined)
    throw new SqlError(SqlState.objectInUse, "cannot drop the server's first database");
  if (!force) yield* waitUntilUnused(session, name);
  if (!sessionsIn(session, name).every((other) => mayOversee(session, other))) {
    throw permissionDenied("must be a superuser to end another user's connection");
  }
  yield databases.drop(name);
}

export function requireDatabase(session: Session, name: string): void {
  const { databases } = session.engine.cluster;
  if (!databases.isFirst(name) && !databases.findRecord(name)) throw unknownDatabase(name);
}

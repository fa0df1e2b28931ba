import { createScramVerifier, isScramVerifier } from '@minisql/crypto';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { AlterRole, CreateRole, Drop, Option, Rename } from '@minisql/parser';
import type { RoleInfo } from '@minisql/planner/internal';
import type { Session } from '../session/session.js';
import { findUser, ownUser, permissionDenied } from './rights.js';
import { BUILT_IN_USER } from './users.js';

const FLAGS: Readonly<Record<string, keyof RoleInfo | undefined>> = {
  superuser: 'superuser',
  login: 'canLogin',
  createdb: 'createDatabase',
  createrole: 'createRole',
};

const MAX_PASSWORD_LENGTH = 1024;

function verifierOf(session: Session, password: string | null): string | null {
  if (password === '') session.context.notice('empty string is not a valid password, clearing password');
  if (!password) return null;
  if (password.length > MAX_PASSWORD_LENGTH) {
    throw new SqlError(
      SqlState.programLimitExceeded,
      `a password can have at most ${MAX_PASSWORD_LENGTH} characters`,
    );
  }
  if (/^md5[\da-f]{32}$/.test(password)) throw notSupported('an MD5 password');
  return isScramVerifier(password) ? password : createScramVerifier(password);
}

/** INHERIT, REPLICATION and BYPASSRLS are about features that are refused, so they change nothing. */
function withOption(session: Session, user: RoleInfo, { name, value, span }: Option): RoleInfo {
  if (name === 'password') return { ...user, verifier: verifierOf(session, value as string | null) };
  if (name === 'connection limit' && value !== '-1') throw notSupported('CONNECTION LIMIT', span);
  if (name === 'valid until' && value !== 'infinity') throw notSupported('VALID UNTIL', span);
  const flag = FLAGS[name.replace(/^no/, '')];
  return flag === undefined ? user : { ...user, [flag]: !name.startsWith('no') };
}

function withOptions(session: Session, user: RoleInfo, options: readonly Option[]): RoleInfo {
  return options.reduce((changed, option) => withOption(session, changed, option), user);
}

/** CREATEROLE lets a user manage those who are not superusers. */
function checkMayManage(session: Session, verb: string, isOfSuperuser: boolean): void {
  const own = ownUser(session);
  if (own?.superuser) return;
  if (isOfSuperuser) throw permissionDenied(`must be superuser to ${verb} superusers`);
  if (!own?.createRole) throw permissionDenied(`permission denied to ${verb} role`);
}

function checkNameIsFree(session: Session, name: string): void {
  if (name === 'public' || name === 'none' || name.startsWith('pg_')) {
    throw new SqlError(SqlState.reservedName, `role name "${name}" is reserved`);
  }
  if (name === 'current_user')
    throw new SqlError(SqlState.reservedName, 'CURRENT_USER cannot be used as a role name here');
  if (findUser(session, name)) throw new SqlError(SqlState.duplicateObject, `role "${name}" already exists`);
}

function existingUser(session: Session, name: string): RoleInfo {
  const user = name === 'current_user' || name === session.user ? ownUser(session) : findUser(session, name);
  if (user === undefined) throw new SqlError(SqlState.undefinedObject, `role "${name}" does not exist`);
  return user;
}

function change(session: Session, name: string, after: RoleInfo | null): void {
  session.transactions.active.userChanges.push(session.engine.cluster.users.changeOf(name, after));
}

export function createUser(session: Session, { name, login, options }: CreateRole): void {
  checkMayManage(
    session,
    'create',
    options.some((option) => option.name === 'superuser'),
  );
  checkNameIsFree(session, name);
  const oid = session.engine.cluster.users.allocateOid();
  const plain = {
    oid,
    name,
    superuser: false,
    canLogin: login,
    createDatabase: false,
    createRole: false,
    verifier: null,
  };
  change(session, name, withOptions(session, plain, options));
}

export function alterUser(session: Session, { name, options }: AlterRole): void {
  const user = existingUser(session, name);
  const isOwnPassword = user.name === session.user && options.every((option) => option.name === 'password');
  const isOfSuperuser = user.superuser || options.some((option) => option.name.endsWith('superuser'));
  if (!isOwnPassword) checkMayManage(session, 'alter', isOfSuperuser);
  // A guest who alters itself becomes a stored user.
  const oid = findUser(session, user.name)?.oid ?? session.engine.cluster.users.allocateOid();
  const after = withOptions(session, { ...user, oid }, options);
  if (oid === BUILT_IN_USER.oid && !after.superuser)
    throw permissionDenied('the built-in user must remain a superuser');
  change(session, user.name, after);
}

export function renameUser(session: Session, { object, newName }: Rename): void {
  const user = existingUser(session, object.name.name);
  if (user.name === session.user)
    throw new SqlError(SqlState.featureNotSupported, 'session user cannot be renamed');
  if (user.oid === BUILT_IN_USER.oid) throw notSupported('renaming the built-in user');
  checkNameIsFree(session, newName);
  checkMayManage(session, 'rename', user.superuser);
  change(session, user.name, null);
  change(session, newName, { ...user, name: newName });
}

function dropUser(session: Session, name: string): void {
  const user = existingUser(session, name);
  if (user.name === session.user) throw new SqlError(SqlState.objectInUse, 'current user cannot be dropped');
  checkMayManage(session, 'drop', user.superuser);
  if (user.oid === BUILT_IN_USER.oid) {
    const message = `cannot drop role ${name} because it is required by the database system`;
    throw new SqlError(SqlState.dependentObjectsStillExist, message);
  }
  change(session, name, null);
}

export function dropUsers(session: Session, { objects, ifExists }: Drop): void {
  checkMayManage(session, 'drop', false);
  for (const name of objects.map((object) => object.name.name)) {
    if (ifExists && !findUser(session, name))
      session.context.notice(`role "${name}" does not exist, skipping`);
    else dropUser(session, name);
  }
}

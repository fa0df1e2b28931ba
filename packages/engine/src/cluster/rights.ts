/** Who a session is, and what it may do to others. Tables have no privileges: every user may use them all. */
import { SqlError, SqlState } from '@minisql/errors';
import type { RoleInfo } from '@minisql/planner/internal';
import type { Session } from '../session/session.js';
import { BUILT_IN_USER } from './users.js';

const GUEST_OID = 11;

export function permissionDenied(message: string): SqlError {
  return new SqlError(SqlState.insufficientPrivilege, message);
}

/** A stored user, as the session's transaction sees it. */
export function findUser(session: Session, name: string): RoleInfo | undefined {
  return session.engine.cluster.users.find(name, session.transactions.current?.userChanges);
}

/** Undefined if the user has been dropped since the session began. */
export function ownUser(session: Session): RoleInfo | undefined {
  const guest = session.isGuest ? { ...BUILT_IN_USER, oid: GUEST_OID, name: session.user } : undefined;
  return findUser(session, session.user) ?? guest;
}

export function isSuperuser(session: Session): boolean {
  return ownUser(session)?.superuser === true;
}

/** A guest sees itself among them. */
export function visibleUsers(session: Session): RoleInfo[] {
  const users = session.engine.cluster.users.list(session.transactions.current?.userChanges);
  const own = ownUser(session);
  return own?.oid === GUEST_OID ? [...users, own] : users;
}

/** Whether `session` may read the statements of `other`, and cancel or end them. */
export function mayOversee(session: Session, other: Session): boolean {
  return session.user === other.user || isSuperuser(session);
}

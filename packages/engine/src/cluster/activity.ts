/** What a session can see of the cluster's others, and do to them. */
import { SqlError, SqlState } from '@minisql/errors';
import type { SessionActivity } from '@minisql/planner/internal';
import type { Session } from '../session/session.js';
import { mayOversee, ownUser, permissionDenied } from './rights.js';

const STATES = {
  idle: 'idle',
  open: 'idle in transaction',
  failed: 'idle in transaction (aborted)',
} as const;

const SIGNS_OF_PASSWORD = [/\bpassword\b/i, /\b(create|alter)\b/i, /\b(user|role|group)\b/i];

/** Hides the whole text, since code that builds such a statement may hold the password anywhere. */
export function withoutPasswords(sql: string): string {
  return SIGNS_OF_PASSWORD.every((sign) => sign.test(sql)) ? '<a statement that may hold a password>' : sql;
}

export function listActivity(viewer: Session): SessionActivity[] {
  return viewer.engine.cluster.sessions().map((session) => ({
    processId: session.id,
    user: session.user,
    userOid: ownUser(session)?.oid,
    client: mayOversee(viewer, session) ? session.client : null,
    databaseName: session.engine.name,
    applicationName: session.settings.get('application_name') ?? '',
    state: session.isActive ? 'active' : STATES[session.transactions.status],
    isWaitingForLock: session.locker.isWaiting && !session.runner.isInterrupted,
    sql: mayOversee(viewer, session) ? withoutPasswords(session.sql) : '<insufficient privilege>',
    startTime: session.startTime,
    transactionTime: session.transactions.current?.startTime ?? null,
    statementTime: session.statementTime,
    stateTime: session.isActive ? session.statementTime : (session.idleTime ?? session.statementTime),
  }));
}

/** Says whether there is such a session. */
export function signalSession(sender: Session, processId: number, signal: 'cancel' | 'terminate'): boolean {
  const target = sender.engine.cluster.sessions().find(({ id }) => id === processId);
  if (target === undefined) {
    sender.warn(SqlState.warning, `PID ${processId} is not a PostgreSQL backend process`);
    return false;
  }
  if (!mayOversee(sender, target))
    throw permissionDenied(`must be a superuser to ${signal} another user's process`);
  if (signal === 'cancel') target.cancel();
  else
    void target.close(
      new SqlError(SqlState.adminShutdown, 'terminating connection due to administrator command'),
    );
  return true;
}

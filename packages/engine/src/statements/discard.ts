import type { Discard } from '@minisql/parser';
import type { Task } from '@minisql/types';
import { dropTemporaryObjects } from '../schema/index.js';
import type { Session } from '../session/session.js';
import { closeCursor } from './cursor.js';
import { schemaHostOf } from './schema-host.js';

/** Plans are checked before each use, so there is nothing to do for DISCARD PLANS. */
export function* discard(session: Session, { target }: Discard): Task {
  if (target === 'all') {
    session.transactions.forbidBlock('DISCARD ALL');
    closeCursor(session, { name: null });
    session.settings = session.defaultSettings;
    session.prepared.clear();
    session.mailbox.atCommit({ kind: 'unlisten', channel: null });
    session.context.unlockAll();
  }
  if (target === 'all' || target === 'sequences') session.context.sequences.forget();
  if ((target === 'all' || target === 'temp') && session.temporarySchema !== null)
    yield* dropTemporaryObjects(schemaHostOf(session));
}

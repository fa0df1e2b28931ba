import type { SecureContext } from 'node:tls';
import type { Authenticator } from './access/authenticator.js';
import type { Log } from './log.js';
import type { Sessions } from './sessions.js';
import type { SlowQueryLog } from './slow-queries.js';

/** What the sockets of one server share. */
export interface Services {
  readonly authenticator: Authenticator;
  readonly sessions: Sessions;
  readonly secureContext: SecureContext | null;
  readonly log: Log;
  readonly slowQueries: SlowQueryLog;
}

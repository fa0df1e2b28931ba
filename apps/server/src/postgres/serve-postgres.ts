import type { Session } from '@minisql/engine/internal';
import { toSqlError } from '@minisql/errors';
import { MAX_MESSAGE_BYTES } from '@minisql/protocol';
import type { Services } from '../services.js';
import type { Peer } from '../sockets/peer.js';
import { Conversation } from './conversation.js';
import { applySettings, logIn, readStartup } from './startup.js';
import { Wire } from './wire.js';

/** Serves one PostgreSQL client from its first byte to its last. It never rejects. */
export async function servePostgres(peer: Peer, services: Services): Promise<void> {
  const wire = new Wire(peer);
  peer.dismiss = (reason) => wire.dismiss(reason);
  let session: Session | undefined;
  try {
    const startup = await readStartup(wire, services);
    if (startup === null) return;
    session = await logIn(wire, startup, services);
    applySettings(session, startup);
    peer.markLoggedIn();
    wire.reader.maxMessageBytes = MAX_MESSAGE_BYTES;
    await new Conversation(wire, session, services).run();
  } catch (thrown) {
    const error = toSqlError(thrown);
    if (!wire.isEnded) services.log.refusal(peer.address, error);
    wire.end(error);
  } finally {
    // A client that has seen its socket close can count on its locks and its place being free.
    if (session) await services.sessions.close(session);
    wire.end();
  }
}

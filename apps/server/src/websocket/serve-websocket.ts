import { SCRAM_MECHANISM } from '@minisql/crypto';
import { BUILT_IN_USER, type Session } from '@minisql/engine/internal';
import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import { type ClientMessage, type ClientMessageOf, Mailbox, malformed } from '@minisql/protocol';
import { clipUtf8 } from '@minisql/types';
import { MAX_NAME_BYTES } from '../limits.js';
import type { Services } from '../services.js';
import type { Channel } from './channel.js';
import { Dispatcher } from './dispatcher.js';

type Inbox = Mailbox<ClientMessage>;

async function expectMessage<Type extends ClientMessage['type']>(
  inbox: Inbox,
  type: Type,
): Promise<ClientMessageOf<Type>> {
  const message = await inbox.take();
  if (message.type !== type) throw malformed(`a ${message.type} message came in place of ${type}`);
  return message as ClientMessageOf<Type>;
}

async function logIn(
  channel: Channel,
  inbox: Inbox,
  { authenticator, sessions }: Services,
): Promise<Session> {
  const hello = await expectMessage(inbox, 'hello');
  const [user, database] = [hello.user || BUILT_IN_USER.name, hello.database ?? ''].map((name) =>
    clipUtf8(name, MAX_NAME_BYTES),
  );
  if (user.includes('\0')) throw malformed("a user's name holds a zero byte");
  const identity = await authenticator.identify(channel.peer, user, {
    async start() {
      channel.send({ type: 'authenticate', mechanism: SCRAM_MECHANISM });
      return (await expectMessage(inbox, 'scram')).data;
    },
    async challenge(data) {
      channel.send({ type: 'scram', data });
      return (await expectMessage(inbox, 'scram')).data;
    },
    finish: (data) => channel.send({ type: 'scram', data }),
  });
  return sessions.open(identity, database, channel.peer);
}

/** Logs a client in, and hands its socket to a dispatcher. It never rejects. */
export async function serveWebSocket(channel: Channel, services: Services): Promise<void> {
  const inbox: Inbox = new Mailbox();
  channel.listener = {
    message: (message) => inbox.put(message),
    ended(reason) {
      if (reason) services.log.refusal(channel.peer.address, reason);
      inbox.fail(new SqlError(SqlState.connectionFailure, 'the client has hung up'));
    },
  };
  try {
    const session = await logIn(channel, inbox, services);
    if (channel.isEnded) return await services.sessions.close(session);
    const dispatcher = new Dispatcher(channel, session, services);
    channel.listener = dispatcher;
    channel.peer.markLoggedIn();
    channel.send({ type: 'welcome' });
    for (const early of inbox.takeAll()) dispatcher.message(early, 0);
  } catch (error) {
    channel.end(toSqlError(error));
  }
}

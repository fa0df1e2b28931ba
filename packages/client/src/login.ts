import { SqlError, SqlState } from '@minisql/errors';
import { loadCodec, Mailbox, malformed, type ServerMessage } from '@minisql/protocol';
import { type ConnectOptions, socketUrl } from './address.js';
import { Link } from './link.js';

const LOGIN_TIMEOUT_MS = 30_000;

async function takeScramData(inbox: Mailbox<ServerMessage>): Promise<string> {
  const message = await inbox.take();
  if (message.type !== 'scram') throw malformed(`a ${message.type} message came during the login`);
  return message.data;
}

async function provePassword(link: Link, inbox: Mailbox<ServerMessage>, password: string): Promise<void> {
  const { startScramClient } = await import('@minisql/crypto');
  const exchange = startScramClient(password);
  link.send({ type: 'scram', data: exchange.clientFirst });
  link.send({ type: 'scram', data: exchange.respond(await takeScramData(inbox)) });
  exchange.verify(await takeScramData(inbox));
}

/** Gives null if the server asks for a password and `password` is not yet one. */
async function tryToLogIn(options: ConnectOptions): Promise<Link | null> {
  const { user, database, password, ca } = options;
  const url = socketUrl(options);
  const inbox = new Mailbox<ServerMessage>();
  const link = new Link(
    await loadCodec(),
    { url, ca },
    { type: 'hello', user, database },
    { message: (message) => inbox.put(message), lost: (error) => inbox.fail(error) },
  );
  const timer = setTimeout(() => {
    const message = `could not connect to ${url}: no answer in ${LOGIN_TIMEOUT_MS / 1000} seconds`;
    link.fail(new SqlError(SqlState.sqlclientUnableToEstablishSqlconnection, message));
  }, LOGIN_TIMEOUT_MS);
  try {
    let answer = await inbox.take();
    if (answer.type === 'authenticate') {
      if (typeof password !== 'string') {
        link.close();
        return null;
      }
      await provePassword(link, inbox, password);
      answer = await inbox.take();
    }
    if (answer.type !== 'welcome') throw malformed(`a ${answer.type} message came during the login`);
    return link;
  } catch (error) {
    link.close();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** A password is asked for between two sockets, since a server does not wait for a person to type. */
export async function logIn(options: ConnectOptions): Promise<Link> {
  const link = await tryToLogIn(options);
  if (link !== null) return link;
  if (typeof options.password === 'function')
    return logIn({ ...options, password: await options.password() });
  throw new SqlError(SqlState.invalidPassword, 'the server asks for a password, and none was given');
}

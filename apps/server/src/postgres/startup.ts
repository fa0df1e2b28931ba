/** A connection's first messages: encryption, the login, and the client's settings. */
import { SCRAM_MECHANISM } from '@minisql/crypto';
import type { Session } from '@minisql/engine/internal';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { protocolViolation, readSaslInitial, type StartupMessage } from '@minisql/pgwire';
import { clipUtf8 } from '@minisql/types';
import type { ScramChannel } from '../access/authenticator.js';
import { MAX_NAME_BYTES } from '../limits.js';
import type { Services } from '../services.js';
import type { Wire } from './wire.js';

export type Startup = Extract<StartupMessage, { kind: 'startup' }>;

const PROTOCOL_OPTION_PREFIX = '_pq_.';
const NOT_SETTINGS = ['user', 'database', 'options', 'replication'];

/** Answers requests for encryption. Gives null for a socket that came only to cancel another's statement. */
export async function readStartup(
  wire: Wire,
  { secureContext, sessions }: Services,
): Promise<Startup | null> {
  const answered = new Set<string>();
  for (;;) {
    const message = await wire.nextStartup();
    if (message.kind === 'startup') return message;
    if (message.kind === 'cancelRequest') {
      sessions.cancel(message.processId, message.secret);
      return null;
    }
    if (answered.has(message.kind) || wire.peer.isEncrypted)
      throw protocolViolation('encryption was already negotiated');
    answered.add(message.kind);
    if (message.kind === 'gssRequest' || secureContext === null) {
      wire.peer.socket.write('N');
      continue;
    }
    // Such bytes may be from a third party, and must not pass for encrypted ones.
    if (wire.reader.bufferedBytes > 0) throw protocolViolation('received unencrypted data after SSL request');
    wire.detach();
    await new Promise((resolve) => wire.peer.socket.write('S', resolve));
    if (wire.isEnded) return null;
    wire.peer.startTls(secureContext);
    wire.attach();
  }
}

function scramChannel(wire: Wire): ScramChannel {
  async function ask(step: 'sasl' | 'saslContinue', data: string): Promise<Buffer> {
    wire.writer.authentication(step, data);
    const answer = await wire.next();
    if (answer.kind !== 'password') throw protocolViolation('expected a SASL response');
    return answer.data;
  }
  return {
    async start() {
      const { mechanism, response } = readSaslInitial(await ask('sasl', SCRAM_MECHANISM));
      if (mechanism === SCRAM_MECHANISM) return response;
      throw protocolViolation('client selected an invalid SASL authentication mechanism');
    },
    challenge: async (serverFirst) => (await ask('saslContinue', serverFirst)).toString(),
    finish: (serverFinal) => wire.writer.authentication('saslFinal', serverFinal),
  };
}

export async function logIn(
  wire: Wire,
  { minorVersion, parameters }: Startup,
  services: Services,
): Promise<Session> {
  const unknownOptions = [...parameters.keys()].filter((name) => name.startsWith(PROTOCOL_OPTION_PREFIX));
  if (minorVersion > 0 || unknownOptions.length > 0) wire.writer.negotiateProtocolVersion(unknownOptions);
  const [user, database] = ['user', 'database'].map((key) =>
    clipUtf8(parameters.get(key) ?? '', MAX_NAME_BYTES),
  );
  if (user === '') {
    throw new SqlError(
      SqlState.invalidAuthorizationSpecification,
      'no user name specified in startup packet',
    );
  }
  if (!/^(false|off|no|0)$/i.test(parameters.get('replication') ?? 'off')) throw notSupported('replication');
  const identity = await services.authenticator.identify(wire.peer, user, scramChannel(wire));
  wire.writer.authentication('ok');
  return services.sessions.open(identity, database, wire.peer);
}

/** Reads `-c name=value` and `--name=value`. A backslash escapes a space. */
function settingsInOptions(options: string): [name: string, value: string][] {
  const words = (options.match(/(?:\\.|[^\s\\])+/gs) ?? []).map((word) => word.replace(/\\(.)/gs, '$1'));
  const settings: [string, string][] = [];
  while (words.length > 0) {
    const word = words.splice(0, words[0] === '-c' ? 2 : 1).join('');
    const match = /^-[c-]([^=]+)=(.*)$/s.exec(word);
    if (match === null)
      throw new SqlError(SqlState.syntaxError, `invalid command-line argument for server process: ${word}`);
    settings.push([match[1].replaceAll('-', '_'), match[2]]);
  }
  return settings;
}

export function applySettings(session: Session, { parameters }: Startup): void {
  for (const [name, value] of [...settingsInOptions(parameters.get('options') ?? ''), ...parameters]) {
    if (NOT_SETTINGS.includes(name) || name.startsWith(PROTOCOL_OPTION_PREFIX)) continue;
    // psql asks for this in the C locale. It means that no conversion is wanted, and none is made.
    if (name === 'client_encoding' && value.toUpperCase() === 'SQL_ASCII') continue;
    session.configure(name, value);
  }
}

import { mockScramVerifier, randomBytes, startScramServer } from '@minisql/crypto';
import type { Users } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import type { Peer } from '../sockets/peer.js';
import { Throttle } from './throttle.js';

/** How a protocol carries SCRAM's four messages. */
export interface ScramChannel {
  /** Asks for a password, and gives the client's first message. */
  start(): Promise<string>;
  /** Sends the server's first message, and gives the client's last. */
  challenge(serverFirst: string): Promise<string>;
  finish(serverFinal: string): void;
}

/** A guest has a name that no user has, on a server without passwords. */
export type Identity = Readonly<{ user: string; isGuest: boolean }>;

export interface AccessRules {
  /** `always` beyond loopback, so that removing the last password does not open the server to all. */
  readonly asksPassword: 'always' | 'if-any-is-set' | 'never';
  readonly needsTls: boolean;
}

/** Decides who a client is, the same way for both protocols. */
export class Authenticator {
  readonly #throttle = new Throttle();

  constructor(
    private readonly users: Users,
    private readonly rules: AccessRules,
  ) {}

  async identify(peer: Peer, name: string, channel: ScramChannel): Promise<Identity> {
    if (this.rules.needsTls && !peer.isEncrypted) {
      throw new SqlError(
        SqlState.invalidAuthorizationSpecification,
        'this server takes only TLS connections',
        {
          hint: 'Connect with wss://, or with sslmode=verify-full.',
        },
      );
    }
    const { asksPassword } = this.rules;
    const needsPassword =
      asksPassword === 'if-any-is-set' ? this.users.anyHasPassword() : asksPassword === 'always';
    if (needsPassword) await this.#checkPassword(peer, name, channel);
    const user = this.users.find(name);
    if (user?.canLogin === false) {
      throw new SqlError(
        SqlState.invalidAuthorizationSpecification,
        `role "${name}" is not permitted to log in`,
      );
    }
    return { user: name, isGuest: user === undefined && !needsPassword };
  }

  /** It comes from what is stored, so that an unknown user's salt outlasts a restart as a real one does. */
  #mockSecret(): Uint8Array {
    const stored = this.users.list().find(({ verifier }) => verifier !== null)?.verifier;
    return stored ? Buffer.from(stored) : randomBytes(32);
  }

  /** An unknown user goes through the same steps as one who gives the wrong password. */
  async #checkPassword(peer: Peer, name: string, channel: ScramChannel): Promise<void> {
    const clientFirst = await channel.start();
    const mock = mockScramVerifier(name, this.#mockSecret());
    const verifier = this.users.find(name)?.verifier ?? mock;
    const exchange = startScramServer(verifier, clientFirst);
    const clientFinal = await channel.challenge(exchange.serverFirst);
    const serverFinal = await this.#throttle.attempt(`${peer.address} ${name}`, peer.closed, () =>
      exchange.finish(clientFinal),
    );
    // The password may have been changed meanwhile.
    if (serverFinal === null || this.users.find(name)?.verifier !== verifier) {
      throw new SqlError(SqlState.invalidPassword, `password authentication failed for user "${name}"`);
    }
    channel.finish(serverFinal);
  }
}

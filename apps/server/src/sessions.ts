import { randomInt } from 'node:crypto';
import type { Cluster, Session } from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import type { Identity } from './access/authenticator.js';
import type { Log } from './log.js';
import type { Peer } from './sockets/peer.js';

const SECRET_BOUND = 2 ** 31;

export const shutdownError = (): SqlError =>
  new SqlError(SqlState.adminShutdown, 'terminating connection because the server is shutting down');

/** The sessions of a server's clients. */
export class Sessions {
  /** By the session's id. A PostgreSQL client proves with the secret that it may cancel the session's work. */
  readonly #open = new Map<number, Readonly<{ session: Session; secret: number }>>();
  #isClosed = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly maxConnections: number,
    private readonly log: Log,
  ) {}

  async open(identity: Identity, database: string | undefined, { address, port }: Peer): Promise<Session> {
    const engine = await this.cluster.databases.engineNamed(database || this.cluster.first.name);
    const session = this.#admit(() =>
      engine.openSession({ ...identity, isRemote: true, client: { address, port } }),
    );
    this.log.write('info', 'connected', {
      session: session.id,
      user: session.user,
      database: engine.name,
      address,
    });
    return session;
  }

  openSibling(session: Session): Session {
    return this.#admit(() => session.openSibling());
  }

  secretOf(session: Session): number {
    return this.#open.get(session.id)?.secret ?? 0;
  }

  cancel(id: number, secret: number): void {
    const entry = this.#open.get(id);
    if (entry?.secret === secret) entry.session.cancel();
  }

  /** Stops what the session is running, and rolls back. */
  async close(session: Session): Promise<void> {
    await session.close();
    this.#open.delete(session.id);
  }

  async closeAll(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#open.values()].map(({ session }) => session.close(shutdownError())));
  }

  #admit(openSession: () => Session): Session {
    if (this.#isClosed) throw shutdownError();
    if (this.#open.size >= this.maxConnections) {
      throw new SqlError(SqlState.tooManyConnections, 'sorry, too many clients already', {
        detail: `The limit is ${this.maxConnections} connections.`,
      });
    }
    const session = openSession();
    this.#open.set(session.id, { session, secret: randomInt(SECRET_BOUND) });
    return session;
  }
}

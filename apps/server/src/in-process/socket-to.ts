import type { Duplex } from 'node:stream';
import type { Database } from '@minisql/engine';
import { type Cluster, engineOf } from '@minisql/engine/internal';
import { Authenticator } from '../access/authenticator.js';
import { Log } from '../log.js';
import { servePostgres } from '../postgres/serve-postgres.js';
import type { Services } from '../services.js';
import { Sessions } from '../sessions.js';
import { SlowQueryLog } from '../slow-queries.js';
import { Peer } from '../sockets/peer.js';
import { MemorySocket } from './memory-socket.js';

/** A request to cancel comes on a socket of its own, so a database's sockets share their sessions. */
const servicesByCluster = new WeakMap<Cluster, Services>();

function servicesOf(cluster: Cluster): Services {
  let services = servicesByCluster.get(cluster);
  if (services === undefined) {
    const log = new Log(undefined);
    services = {
      authenticator: new Authenticator(cluster.users, { asksPassword: 'never', needsTls: false }),
      sessions: new Sessions(cluster, Number.POSITIVE_INFINITY, log),
      slowQueries: new SlowQueryLog(log, undefined),
      secureContext: null,
      log,
    };
    servicesByCluster.set(cluster, services);
  }
  return services;
}

/**
 * A stream in memory at whose other end `database` speaks PostgreSQL's protocol. Give it to a driver in place of
 * a socket. No password is asked, since whoever has the database has all of it already.
 */
export function socketTo(database: Database): Duplex {
  const services = servicesOf(engineOf(database).cluster);
  const [driverEnd, serverEnd] = MemorySocket.pair();
  void servePostgres(new Peer(serverEnd, null), services);
  return driverEnd;
}

import { isIPv6 } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '@minisql/engine';
import { engineOf } from '@minisql/engine/internal';
import { loadCodec } from '@minisql/protocol';
import { type AccessRules, Authenticator } from './access/authenticator.js';
import { checkedExposure } from './access/exposure.js';
import { Origins } from './access/origins.js';
import { DEFAULT_LOGIN_TIMEOUT_MS, DEFAULT_MAX_CONNECTIONS } from './limits.js';
import { Log } from './log.js';
import { checkOptions, type ServeOptions, secureContextOf } from './options.js';
import { servePostgres } from './postgres/serve-postgres.js';
import type { Services } from './services.js';
import { Sessions, shutdownError } from './sessions.js';
import { SlowQueryLog } from './slow-queries.js';
import { Listener } from './sockets/listener.js';
import { HttpEndpoint } from './websocket/http-endpoint.js';

export interface Server {
  /** For `connect()`, such as `ws://127.0.0.1:41873`. It holds no password. */
  readonly url: string;
  /** For PostgreSQL's clients, such as `postgres://minisql@127.0.0.1:41873/shop`. It holds no password. */
  readonly postgresUrl: string;
  readonly host: string;
  readonly port: number;
  /** Ends every client's connection, and rolls back its transaction. The database stays open. */
  close(): Promise<void>;
}

async function shutDown(sessions: Sessions, listener: Listener): Promise<void> {
  // A pool's `end()` resolves once its goodbyes are sent, and it would throw at the news of a shutdown.
  // Between two turns of the event loop, every socket is read.
  await nextTurn();
  await nextTurn();
  await Promise.all([sessions.closeAll(), listener.close(shutdownError())]);
}

/** Serves a database to WebSocket and PostgreSQL clients, on one port. */
export async function serve(database: Database, options: ServeOptions = {}): Promise<Server> {
  checkOptions(options);
  const {
    password,
    maxConnections = DEFAULT_MAX_CONNECTIONS,
    loginTimeoutMs = DEFAULT_LOGIN_TIMEOUT_MS,
  } = options;
  const { cluster } = engineOf(database);
  const secureContext = secureContextOf(options);
  const origins = new Origins(options.allowOrigins);
  const { address, isPublic } = await checkedExposure(
    options,
    password !== undefined || cluster.users.anyHasPassword(),
  );
  if (password !== undefined) await cluster.users.setBuiltInPassword(password);
  cluster.maxConnections = maxConnections;

  const log = new Log(options.log);
  const rules: AccessRules = {
    asksPassword: isPublic ? 'always' : 'if-any-is-set',
    needsTls: secureContext !== null && !options.allowInsecure,
  };
  const services: Services = {
    authenticator: new Authenticator(cluster.users, rules),
    sessions: new Sessions(cluster, maxConnections, log),
    slowQueries: new SlowQueryLog(log, options.slowQueryMs),
    secureContext,
    log,
  };
  const http = new HttpEndpoint(services, await loadCodec(), origins, cluster.first);
  const listener = new Listener({
    secureContext,
    loginTimeoutMs,
    log,
    servePostgres: (peer) => void servePostgres(peer, services),
    serveHttp: (peer) => http.accept(peer),
  });
  const port = await listener.listen(address, options.port ?? 0);

  const host = options.host ?? address;
  const authority = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  let closing: Promise<unknown> | undefined;
  return {
    url: `${secureContext ? 'wss' : 'ws'}://${authority}`,
    postgresUrl: `postgres://minisql@${authority}/${encodeURIComponent(cluster.first.name)}`,
    host,
    port,
    async close() {
      closing ??= shutDown(services.sessions, listener);
      await closing;
    },
  };
}

import { SqlError, SqlState } from '@minisql/errors';
import { DEFAULT_PORT } from '@minisql/protocol';

export interface ConnectOptions {
  /** `localhost` by default. */
  host?: string;
  /** 1433 by default. */
  port?: number;
  /** The server's first database by default. */
  database?: string;
  /** `minisql` by default. */
  user?: string;
  /** A function is called only if the server asks for a password. */
  password?: string | (() => string | Promise<string>);
  /** Whether to use `wss://`. It is on by default when `ca` is given. */
  tls?: boolean;
  /** The certificates to trust in place of the system's, as PEM. Node only. */
  ca?: string | Uint8Array;
}

const HAS_SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
/** Read from the text, because `URL` hides a port that is its scheme's default. */
const WRITTEN_PORT = /^[^/]*\/\/[^/?#]*:(\d+)(?:[/?#]|$)/;

/** The address is not repeated, since it may hold a password. */
function invalidAddress(problem: string): SqlError {
  return new SqlError(
    SqlState.sqlclientUnableToEstablishSqlconnection,
    `invalid server address: ${problem}`,
    {
      hint: 'Write host:port, or ws://user:password@host:port/database with wss:// for TLS.',
    },
  );
}

function parseUrl(text: string): URL {
  try {
    return new URL(text);
  } catch {
    throw invalidAddress('it is not a URL');
  }
}

function decodePart(part: string): string | undefined {
  try {
    return part === '' ? undefined : decodeURIComponent(part);
  } catch {
    throw invalidAddress('a % is not followed by the code of a character');
  }
}

export function parseAddress(address: string): ConnectOptions {
  const hasScheme = HAS_SCHEME.test(address);
  const text = hasScheme ? address : `ws://${address}`;
  const url = parseUrl(text);
  if (url.protocol !== 'ws:' && url.protocol !== 'wss:')
    throw invalidAddress(`its scheme is ${url.protocol}//`);
  if (url.search !== '' || url.hash !== '') throw invalidAddress('it has a query or a fragment');
  return {
    host: url.hostname,
    port: Number(WRITTEN_PORT.exec(text)?.[1] ?? DEFAULT_PORT),
    database: decodePart(url.pathname.slice(1)),
    user: decodePart(url.username),
    password: decodePart(url.password),
    tls: hasScheme ? url.protocol === 'wss:' : undefined,
  };
}

/** The socket's URL, which holds neither user nor password. */
export function socketUrl({
  host = 'localhost',
  port = DEFAULT_PORT,
  ca,
  tls = ca !== undefined,
}: ConnectOptions): string {
  if (!tls && ca !== undefined) throw invalidAddress('a CA is given, but the address does not use TLS');
  const bracketed = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  const url = `${tls ? 'wss' : 'ws'}://${bracketed}:${port}`;
  if (/[/@?#\\]/.test(host)) throw invalidAddress('the host is not a name or an IP address');
  parseUrl(url);
  return url;
}

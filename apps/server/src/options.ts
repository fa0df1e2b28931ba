import { createSecureContext, type SecureContext } from 'node:tls';
import { SqlError, SqlState } from '@minisql/errors';
import type { LogEntry } from './log.js';

export interface ServeOptions {
  /** `127.0.0.1` by default. Beyond loopback, the server needs a password, and `tls` or `allowInsecure`. */
  host?: string;
  /** A free one by default. */
  port?: number;
  /** Sets the password of the user `minisql`, as ALTER USER does. */
  password?: string;
  /** A certificate and its private key, as PEM. Clients must then use TLS, unless `allowInsecure` is set. */
  tls?: { cert: string | Uint8Array; key: string | Uint8Array };
  /** Takes connections without TLS where the server otherwise would not. */
  allowInsecure?: boolean;
  /** The origins whose web pages may connect, such as `http://localhost:5173`, or `*` for all. */
  allowOrigins?: readonly string[];
  /** 1,000 by default. */
  maxConnections?: number;
  /** How long a socket has to log in. 10,000 by default. */
  loginTimeoutMs?: number;
  /** Statements that take at least this long are logged. None is by default. */
  slowQueryMs?: number;
  /** Without this, nothing is logged. */
  log?: (entry: LogEntry) => void;
}

const RANGES = {
  port: [0, 65_535],
  maxConnections: [1, Number.MAX_SAFE_INTEGER],
  loginTimeoutMs: [1, 2 ** 31 - 1],
  slowQueryMs: [0, Number.MAX_SAFE_INTEGER],
} as const;

export function invalidOption(message: string, hint?: string): SqlError {
  return new SqlError(SqlState.invalidParameterValue, message, { hint });
}

export function checkOptions(options: ServeOptions): void {
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = options[name as keyof typeof RANGES];
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) continue;
    throw invalidOption(`${name} must be a whole number from ${least} to ${most}`);
  }
  for (const name of ['host', 'password'] as const) {
    const value = options[name];
    if (value === undefined || (typeof value === 'string' && value !== '')) continue;
    throw invalidOption(`${name} must be a string that is not empty`);
  }
}

export function secureContextOf({ tls }: ServeOptions): SecureContext | null {
  if (tls === undefined) return null;
  if (!tls.cert?.length || !tls.key?.length) throw invalidOption('TLS needs both a certificate and its key');
  try {
    return createSecureContext({ cert: Buffer.from(tls.cert), key: Buffer.from(tls.key) });
  } catch (error) {
    const hint = 'Both must be PEM, and the key must belong to the certificate.';
    throw invalidOption(`could not use the TLS certificate and key: ${(error as Error).message}`, hint);
  }
}

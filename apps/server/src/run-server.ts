import { readFile } from 'node:fs/promises';
import { open } from '@minisql/engine';
import { DEFAULT_PORT } from '@minisql/protocol';
import { formatEntry, Log, type LogEntry, type LogFormat } from './log.js';
import { invalidOption, type ServeOptions } from './options.js';
import { serve } from './serve.js';

/** The flags of `minisql server start`. */
export interface RunServerOptions
  extends Pick<ServeOptions, 'host' | 'port' | 'allowInsecure' | 'maxConnections' | 'slowQueryMs'> {
  db?: string;
  tlsCert?: string;
  tlsKey?: string;
  allowOrigin?: readonly string[];
  logFormat?: LogFormat;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Under npm one Ctrl-C arrives twice: from the terminal, and passed on. */
const ECHO_MS = 500;

async function readTlsFiles({ tlsCert, tlsKey }: RunServerOptions): Promise<ServeOptions['tls']> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw invalidOption('--tls-cert and --tls-key go together');
  const read = (path: string): Promise<Buffer> =>
    readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
      throw invalidOption(`could not read "${path}": ${code === 'ENOENT' ? 'there is no such file' : code}`);
    });
  return { cert: await read(tlsCert), key: await read(tlsKey) };
}

/** A later signal is left to end the process at once, which loses no commit either. */
function nextStopSignal(): Promise<string> {
  return new Promise((resolve) => {
    const stop = (signal: string): void => {
      for (const each of STOP_SIGNALS) setTimeout(() => process.off(each, stop), ECHO_MS).unref();
      resolve(signal);
    };
    for (const each of STOP_SIGNALS) process.on(each, stop);
  });
}

/** Opens a database and serves it until SIGINT or SIGTERM, with the log on stderr. */
export async function runServer(flags: RunServerOptions): Promise<void> {
  const { host, port = DEFAULT_PORT, allowInsecure, maxConnections, slowQueryMs, logFormat = 'text' } = flags;
  const print = (entry: LogEntry): void => void process.stderr.write(`${formatEntry(entry, logFormat)}\n`);
  // The server outlives whoever reads its log.
  process.stderr.on('error', () => {});
  const log = new Log(print);
  const tls = await readTlsFiles(flags);
  const database = await open(flags.db);
  try {
    const server = await serve(database, {
      host,
      port,
      tls,
      allowInsecure,
      maxConnections,
      slowQueryMs,
      allowOrigins: flags.allowOrigin,
      password: process.env.MINISQL_PASSWORD || undefined,
      log: print,
    });
    const stopping = nextStopSignal();
    log.write('info', 'listening', { url: server.url, postgres: server.postgresUrl, file: flags.db });
    log.write('info', 'shutting down', { signal: await stopping });
    await server.close();
  } finally {
    await database.close();
  }
  log.write('info', 'stopped');
}

/** The package's `start` script: `minisql server start` without the rest of the command. */
import { parseArgs } from 'node:util';
import { SqlError } from '@minisql/errors';
import { invalidOption } from './options.js';
import { type RunServerOptions, runServer } from './run-server.js';

const USAGE = `usage: npm start -- [--db FILE] [--host 127.0.0.1] [--port 1433] [--tls-cert FILE --tls-key FILE]
  [--allow-insecure] [--allow-origin ORIGIN]... [--max-connections N] [--slow-query-ms N] [--log-format text|json]
MINISQL_PASSWORD sets the password of the user minisql.`;

const TEXT = { type: 'string' } as const;

const numberOf = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Number(/^\d+$/.exec(text)?.[0]);

/** Null if only help is wanted. */
function readFlags(args: string[]): RunServerOptions | null {
  const { values } = parseArgs({
    // pnpm passes on the `--` that npm takes away.
    args: args[0] === '--' ? args.slice(1) : args,
    options: {
      db: TEXT,
      host: TEXT,
      port: TEXT,
      'tls-cert': TEXT,
      'tls-key': TEXT,
      'allow-insecure': { type: 'boolean' },
      'allow-origin': { ...TEXT, multiple: true },
      'max-connections': TEXT,
      'slow-query-ms': TEXT,
      'log-format': TEXT,
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return null;
  const logFormat = values['log-format'] ?? 'text';
  if (logFormat !== 'text' && logFormat !== 'json') throw invalidOption('--log-format must be text or json');
  return {
    db: values.db,
    host: values.host,
    port: numberOf(values.port),
    tlsCert: values['tls-cert'],
    tlsKey: values['tls-key'],
    allowInsecure: values['allow-insecure'],
    allowOrigin: values['allow-origin'],
    maxConnections: numberOf(values['max-connections']),
    slowQueryMs: numberOf(values['slow-query-ms']),
    logFormat,
  };
}

try {
  const flags = readFlags(process.argv.slice(2));
  if (flags === null) console.log(USAGE);
  else await runServer(flags);
} catch (error) {
  const advice = error instanceof SqlError ? error.hint : USAGE;
  console.error([`error: ${(error as Error).message}`, advice].filter(Boolean).join('\n'));
  process.exitCode = 1;
}

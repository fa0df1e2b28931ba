import type { Source } from '@minisql/transfer';
import type { InteractiveOptions, Mode } from '@minisql/tui';
import { type Command, Option } from 'commander';
import { embedded, isServerAddress, type Opener, remote, withConnection } from '../databases.js';
import { examples, sourceOf } from '../options.js';
import { stopSignal } from '../stop.js';
import { VERSION } from '../version.js';

interface ClientFlags {
  format: Mode;
  raw?: boolean;
  encoding?: string;
  ca?: string;
}

const FORMATS: readonly Mode[] = ['table', 'record', 'csv', 'tsv', 'json', 'jsonl', 'markdown'];

/** Returns the list that `-c` and `-f` fill, in the order in which they are given. */
function addClientOptions(command: Command): Source[] {
  const sources: Source[] = [];
  command
    .option('-c, --command <sql>', 'run SQL or a dot command, then leave (repeatable)', (sql) =>
      sources.push({ name: 'command', data: [sql] }),
    )
    .option('-f, --file <script>', 'run a script, then leave (repeatable; - is stdin)', (path) =>
      sources.push(sourceOf(path)),
    )
    .addOption(new Option('--format <format>', 'how to print rows').choices(FORMATS).default('table'))
    .option('--raw', 'write CSV without the guard against spreadsheet formulas')
    .option('--encoding <name>', 'the encoding of script files (default: detected)');
  return sources;
}

function runClient(
  open: Opener,
  sources: Source[],
  { format: mode, raw, encoding }: ClientFlags,
  prompt: Pick<InteractiveOptions, 'place' | 'reconnect'>,
): Promise<void> {
  return withConnection(open, async (connection) => {
    const { runBatch, runInteractive } = await import('@minisql/tui');
    if (sources.length === 0 && process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb') {
      return runInteractive(connection, { ...prompt, version: VERSION, mode, raw });
    }
    const scripts = sources.length > 0 ? sources : [sourceOf('-')];
    await runBatch(connection, scripts, { mode, raw, encoding, signal: stopSignal() });
  });
}

function runRemoteClient(address: string, sources: Source[], flags: ClientFlags): Promise<void> {
  const open = remote(address, flags.ca);
  // What comes before the @ may hold a password.
  return runClient(open, sources, flags, {
    place: address.replace(/^(\w+:\/\/)?.*@/, '$1'),
    reconnect: open,
  });
}

export function addClientCommands(program: Command): void {
  const sources = addClientOptions(program);
  program
    .argument('[file]', 'the database file, created if it is missing (default: in memory)')
    .addHelpText(
      'after',
      examples(
        'minisql                            a prompt on a database in memory',
        'minisql app.db                     a prompt on a durable database',
        'minisql app.db -f schema.sql',
        'minisql app.db --format csv -c "SELECT * FROM users" > users.csv',
        'echo "SELECT 1 + 1" | minisql',
      ),
    )
    .action((file: string | undefined, flags: ClientFlags) => {
      if (file !== undefined && isServerAddress(file)) return runRemoteClient(file, sources, flags);
      return runClient(embedded(file), sources, flags, { place: file ?? 'in memory, gone when you leave' });
    });

  const connectExamples = examples(
    'minisql client connect localhost:1433',
    'minisql client connect localhost:1433 -f schema.sql',
    'minisql client connect wss://ann@db.example.com:1433/shop --ca ca.pem',
  );
  const connect = program
    .command('client')
    .description('work with a database on a server')
    .addHelpText('after', connectExamples)
    .command('connect')
    .description('open a prompt, or run SQL, on a server')
    .argument('<address>', 'HOST:PORT, or a ws:// or wss:// URL');
  const connectSources = addClientOptions(connect);
  connect
    .option('--ca <file>', 'trust this certificate authority (PEM) for wss://')
    .addHelpText('after', '\nA password comes from the URL, from MINISQL_PASSWORD, or from a prompt.')
    .addHelpText('after', connectExamples)
    .action((address: string, flags: ClientFlags) => runRemoteClient(address, connectSources, flags));
}

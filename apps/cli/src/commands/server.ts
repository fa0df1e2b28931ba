import { type Command, Option } from 'commander';
import { examples, wholeNumber } from '../options.js';

const EXAMPLES = examples(
  'minisql server start --db data/my-db.db --port 1433',
  'MINISQL_PASSWORD=secret minisql server start --db app.db --host 0.0.0.0 \\',
  '  --tls-cert cert.pem --tls-key key.pem',
);

export function addServerCommand(program: Command): void {
  program
    .command('server')
    .description('serve a database to WebSocket and PostgreSQL clients')
    .addHelpText('after', EXAMPLES)
    .command('start')
    .description('serve a database until SIGINT or SIGTERM')
    .option('--db <file>', 'the database file (default: in memory)')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <number>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), 1433)
    .option('--tls-cert <file>', 'the certificate (PEM)')
    .option('--tls-key <file>', "the certificate's private key (PEM)")
    .option('--allow-insecure', 'listen beyond loopback without TLS')
    .option(
      '--allow-origin <origin>',
      'let web pages of this origin connect (repeatable)',
      (origin, origins: string[] = []) => [...origins, origin],
    )
    .option('--max-connections <count>', 'refuse connections past this many', wholeNumber(1))
    .option('--slow-query-ms <ms>', 'log statements that take longer', wholeNumber(0))
    .addOption(new Option('--log-format <format>', 'the form of the log on stderr').choices(['text', 'json']))
    .addHelpText('after', '\nMINISQL_PASSWORD sets the password of the user minisql.')
    .addHelpText('after', EXAMPLES)
    .action(async (flags) => (await import('@minisql/server/internal')).runServer(flags));
}

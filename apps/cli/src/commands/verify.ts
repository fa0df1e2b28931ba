import { SqlError, SqlState } from '@minisql/errors';
import type { Command } from 'commander';
import { expectFile } from '../databases.js';
import { examples } from '../options.js';

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description("check a database's checksums, indexes and constraints")
    .requiredOption('--db <file>', 'the database file, which is not changed')
    .addHelpText('after', examples('minisql verify --db app.db'))
    .action(async ({ db }: { db: string }) => {
      expectFile(db);
      const { problems } = await (await import('@minisql/engine')).verify(db);
      if (problems.length > 0) {
        throw new SqlError(SqlState.dataCorrupted, `database "${db}" is damaged`, {
          detail: problems.join('\n'),
        });
      }
      console.log(`${db}: checksums, indexes and constraints are in order`);
    });
}

#!/usr/bin/env node
/** The `minisql` command. Each action imports what it needs, so that none pays for the others. */
import { Command } from 'commander';
import { addCheckCommand } from './commands/check.js';
import { addClientCommands } from './commands/client.js';
import { addFormatCommand } from './commands/format.js';
import { addServerCommand } from './commands/server.js';
import { addTransferCommands } from './commands/transfer.js';
import { addVerifyCommand } from './commands/verify.js';
import { wasStopped, watchOutput } from './stop.js';
import { VERSION } from './version.js';

const program = new Command('minisql')
  .description("A SQL database that speaks PostgreSQL's dialect.")
  .version(VERSION)
  .helpCommand(true)
  .enablePositionalOptions()
  .showHelpAfterError('Add --help for the options and examples.');

addClientCommands(program);
addServerCommand(program);
addTransferCommands(program);
addVerifyCommand(program);
addFormatCommand(program);
addCheckCommand(program);

watchOutput();
try {
  await program.parseAsync();
} catch (error) {
  // Work that was stopped on purpose has its exit code already, and its error is no news.
  if (!wasStopped()) {
    (await import('@minisql/tui')).printError(error);
    process.exitCode = 1;
  }
}

import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import { SqlError, SqlState } from '@minisql/errors';

/** The terminal, even when a script is piped to standard input. */
function openTerminal(): ReadStream {
  if (process.stdin.isTTY) return process.stdin;
  try {
    if (process.stderr.isTTY) return new ReadStream(openSync('/dev/tty', 'r'));
  } catch {
    // The process has no terminal of its own, which the error below says.
  }
  throw new SqlError(
    SqlState.invalidPassword,
    'the server asks for a password, and there is no terminal to type it in',
    {
      hint: 'Set MINISQL_PASSWORD.',
    },
  );
}

export async function askPassword(): Promise<string> {
  const input = openTerminal();
  // With no output, readline edits the line in raw mode and echoes nothing.
  const reader = createInterface({ input, terminal: true, historySize: 0 });
  process.stderr.write('Password: ');
  try {
    for await (const line of reader) return line;
    throw new SqlError(SqlState.invalidPassword, 'no password was given');
  } finally {
    reader.close();
    if (input !== process.stdin) input.destroy();
    process.stderr.write('\n');
  }
}

import { closestName, SqlError, SqlState } from '@minisql/errors';
import { padEnd, widest, wrap } from '../text/width.js';
import { expectEnd, UsageError } from './arguments.js';
import { catalogCommands } from './catalog.js';
import type { Command, CommandContext } from './command.js';
import { demoCommand } from './demo.js';
import { fileCommands } from './files.js';
import { presentationCommands } from './presentation.js';

const KEYS: readonly [string, string][] = [
  ['Tab', 'Complete a keyword, table, column or function'],
  ['Enter, Alt-Enter', 'Run once a semicolon ends the statement; add a line'],
  ['Up, Down, Ctrl-R', 'Go through the history; search it'],
  ['Ctrl-C, Ctrl-D', 'Cancel the query or drop the input; leave'],
];

const synopsis = (command: Command): string => `${command.name} ${command.usage}`.trim();

function printHelp({ display }: CommandContext): Promise<void> {
  const entries = COMMANDS.map((command): [string, string] => {
    const alias = command.aliases?.find((name) => name.startsWith('\\'));
    return [synopsis(command), alias === undefined ? command.summary : `${command.summary} (${alias})`];
  });
  const nameWidth = widest(entries.map(([name]) => name)) + 2;
  const draw = ([name, summary]: [string, string]): string[] =>
    wrap(summary, Math.max(20, display.width - nameWidth)).map(
      (text, line) => display.theme.accent(padEnd(line === 0 ? name : '', nameWidth)) + text,
    );
  return display.print([...entries.flatMap(draw), '', ...KEYS.flatMap(draw)]);
}

export const COMMANDS: readonly Command[] = [
  ...catalogCommands,
  ...presentationCommands,
  ...fileCommands,
  demoCommand,
  { name: '.help', aliases: ['\\?'], usage: '', summary: 'Show this list', run: printHelp },
  {
    name: '.exit',
    aliases: ['\\q', '.quit'],
    usage: '',
    summary: 'Leave',
    run(context, text) {
      expectEnd(text);
      context.hasExited = true;
    },
  },
];

export function findCommand(name: string): Command | undefined {
  return COMMANDS.find((command) => command.name === name || command.aliases?.includes(name));
}

function unrecognized(name: string): SqlError {
  const nearest = closestName(
    name,
    COMMANDS.map((command) => command.name),
  );
  return new SqlError(SqlState.syntaxError, `Unrecognized command '${name}'`, {
    hint: nearest === null ? 'Type .help for the list of commands.' : `Did you mean ${nearest}?`,
  });
}

export async function runCommand(context: CommandContext, line: string): Promise<void> {
  // People end commands with a semicolon out of habit.
  const text = line.trim().replace(/;$/, '');
  const [name] = text.split(/\s/, 1);
  const command = findCommand(name);
  if (command === undefined) throw unrecognized(name);
  try {
    await command.run(context, text.slice(name.length).trim());
  } catch (error) {
    if (error instanceof UsageError) error.hint ??= `Usage: ${synopsis(command)}`;
    throw error;
  }
}

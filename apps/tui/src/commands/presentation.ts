/** The commands that choose how results look. */
import { SqlError, SqlState } from '@minisql/errors';
import { drawChart } from '../results/chart.js';
import { MODES } from '../shell/settings.js';
import { formatRowCount } from '../text/quantities.js';
import { choose, expectEnd, readArguments } from './arguments.js';
import type { Command, CommandContext } from './command.js';

const SWITCH = ['on', 'off'] as const;
const MOST_BARS = 100;
const WIDEST_CHART = 120;

function readSwitch(text: string, current: boolean): boolean {
  return text === '' ? !current : choose(text, SWITCH) === 'on';
}

/** Says what a setting now is, unless a program is reading the output. */
async function confirm({ display }: CommandContext, text: string): Promise<void> {
  if (!display.feedsPrograms) await display.print([display.theme.faint(text)]);
}

function chart({ lastResult, display }: CommandContext, text: string): Promise<void> {
  const { operand, rest } = readArguments(text);
  expectEnd(rest);
  const grid = lastResult?.grid ?? null;
  if (grid === null) {
    throw new SqlError(SqlState.objectNotInPrerequisiteState, 'there is no result to chart', {
      hint: 'Run a query in table mode first.',
    });
  }
  const first = { fields: grid.fields, rows: grid.rows.slice(0, MOST_BARS) };
  const lines = drawChart(first, operand, Math.min(WIDEST_CHART, display.width), display.theme);
  if (grid.rows.length > MOST_BARS) {
    lines.push(display.theme.faint(`the first ${MOST_BARS} of ${formatRowCount(grid.rows.length)}`));
  }
  return display.print(lines);
}

export const presentationCommands: readonly Command[] = [
  {
    name: '.mode',
    usage: '[MODE]',
    summary: MODES.join(', '),
    completes: MODES,
    run(context, text) {
      if (text === '') return context.display.print([context.settings.mode]);
      context.settings.mode = choose(text, MODES) ?? context.settings.mode;
      return confirm(context, `Mode is ${context.settings.mode}.`);
    },
  },
  {
    name: '.record',
    aliases: ['\\x'],
    usage: '[on|off]',
    summary: 'Switch between table and record mode',
    completes: SWITCH,
    run(context, text) {
      // Table mode already turns to records when it must, which is what psql's `\x auto` asks for.
      const isOn = text !== 'auto' && readSwitch(text, context.settings.mode === 'record');
      context.settings.mode = isOn ? 'record' : 'table';
      return confirm(context, `Mode is ${context.settings.mode}.`);
    },
  },
  {
    name: '.timer',
    aliases: ['\\timing'],
    usage: '[on|off]',
    summary: 'Show how long each statement takes',
    completes: SWITCH,
    run(context, text) {
      context.settings.timer = readSwitch(text, context.settings.timer);
      return confirm(context, `Timer is ${context.settings.timer ? 'on' : 'off'}.`);
    },
  },
  { name: '.chart', usage: '[COLUMN]', summary: 'Draw the last result as bars', run: chart },
];

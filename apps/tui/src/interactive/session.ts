/** The interactive client: takes keys to the prompt, inputs to the shell, and their state to the screen. */
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Connection } from '@minisql/protocol';
import { findCommand } from '../commands/registry.js';
import { complete } from '../completion/completer.js';
import { EMPTY_SCHEMA, loadSchema, type Schema } from '../completion/schema.js';
import { History } from '../editor/history.js';
import type { Key } from '../editor/key.js';
import type { PromptLabel } from '../editor/layout.js';
import { reportError, TYPED_SOURCE } from '../shell/error-report.js';
import type { Mode } from '../shell/settings.js';
import { Shell } from '../shell/shell.js';
import { isCommand } from '../shell/statements.js';
import { formatDuration, formatProgress } from '../text/quantities.js';
import { themeFor } from '../text/theme.js';
import { printable, truncate, wrap } from '../text/width.js';
import { loadRenderer } from './ink/load.js';
import type { Renderer } from './ink/renderer.js';
import { readKeys } from './keyboard.js';
import { ServerLink } from './link.js';
import { Prompt } from './prompt.js';
import { Screen } from './screen.js';
import { ScreenDisplay } from './screen-display.js';
import { BLANK, type View } from './view.js';

export interface InteractiveOptions {
  version: string;
  /** Where the database is, for the greeting. */
  place: string;
  mode?: Mode;
  raw?: boolean;
  /** Makes a new connection when the first is lost. */
  reconnect?: () => Promise<Connection>;
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const TICK_MS = 80;
/** Quicker statements show no spinner, which would only flicker. */
const SPINNER_DELAY_MS = 150;

class Session {
  private readonly theme = themeFor(process.stdout);
  private readonly screen: Screen;
  private readonly display: ScreenDisplay;
  private readonly shell: Shell;
  private readonly link: ServerLink;
  private readonly history: History;
  private readonly prompt: Prompt;
  /** Keys wait here while a statement runs, so that typing ahead loses nothing. */
  private keys: Key[] = [];
  private wake: (() => void) | null = null;
  private running: Readonly<{ startedAt: number; controller: AbortController }> | null = null;
  private schema = EMPTY_SCHEMA;
  /** The shell's schema version when `schema` was read. */
  private schemaVersion = -1;

  constructor(
    connection: Connection,
    renderer: Renderer,
    private readonly options: InteractiveOptions,
  ) {
    const { mode = 'table', raw = false } = options;
    this.screen = new Screen(process.stdout, renderer, () => this.view());
    this.display = new ScreenDisplay(this.screen, this.theme);
    this.shell = new Shell(connection, this.display, { mode, raw, timer: true });
    this.link = new ServerLink(this.shell, options.reconnect);
    const historyPath = process.env.MINISQL_HISTORY ?? join(homedir(), '.minisql_history');
    this.history = new History(historyPath || null, (error) =>
      this.display.warn(`The history is not saved: ${printable(error.message)}`),
    );
    this.prompt = new Prompt(
      this.history.entries,
      (draft) => complete(draft, () => this.currentSchema()),
      this.theme,
    );
  }

  async run(): Promise<void> {
    const first = this.shell.connection;
    const leave = (): void => this.leave();
    let stopKeys = readKeys(process.stdin, (key) => this.receive(key));
    process.once('SIGTERM', leave).once('SIGHUP', leave);
    this.screen.open();
    this.greet();
    try {
      while (!this.shell.hasExited) {
        const key = this.keys.shift();
        if (key === undefined) {
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        } else if (key.name === 'ctrl-z' && process.platform !== 'win32') {
          this.screen.close();
          stopKeys();
          // The whole job stops, as it would if the terminal had sent the signal, and goes on after `fg`.
          process.kill(0, 'SIGTSTP');
          stopKeys = readKeys(process.stdin, (next) => this.receive(next));
          this.screen.open();
        } else {
          await this.press(key);
        }
      }
      if (!this.link.isLost && this.shell.connection.transactionStatus !== 'idle') {
        this.display.warn(this.theme.warning('The open transaction is rolled back.'));
      }
    } finally {
      process.off('SIGTERM', leave).off('SIGHUP', leave);
      this.screen.close();
      stopKeys();
      if (this.shell.connection !== first) await this.shell.connection.close();
    }
  }

  private greet(): void {
    const { version, place } = this.options;
    const { strong, faint, accent } = this.theme;
    const help = wrap(
      'Type .help for commands, .demo for data to explore, Ctrl-D to leave.',
      this.display.width,
    );
    void this.display.print([
      `${strong(`MiniSQL ${version}`)} ${faint(`· ${printable(place)}`)}`,
      ...help.map((line) => line.replace(/\.[a-z]+/g, accent)),
      '',
    ]);
  }

  private leave(): void {
    this.shell.hasExited = true;
    this.running?.controller.abort();
    this.display.pressInViewer({ name: 'escape', text: '' });
    this.wake?.();
  }

  private receive(key: Key): void {
    const cancels = this.running !== null && key.name === 'ctrl-c';
    if (cancels) {
      this.running?.controller.abort();
      this.keys = [];
    }
    if (this.display.viewer !== null) {
      this.display.pressInViewer(key);
    } else if (!cancels) {
      this.keys.push(key);
      this.wake?.();
    }
    this.screen.refresh();
  }

  private async press(key: Key): Promise<void> {
    if (key.name === 'ctrl-l') return this.screen.clear();
    const action = await this.prompt.press(key);
    this.screen.refresh();
    if (action === null) return;
    const echo = this.prompt.echo(this.label(), this.display.width).join('\n');
    this.screen.print(`${echo}${action === 'drop' ? this.theme.faint('^C') : ''}\n`);
    const input = this.prompt.take();
    if (action === 'leave') this.leave();
    if (action !== 'run' || input === '') return;
    this.history.add(input);
    await this.whileRunning(() => this.execute(input));
    if (!this.shell.hasExited) this.screen.print('\n');
  }

  /** Shows the spinner, and lets Ctrl-C cancel, for as long as `work` takes. */
  private async whileRunning(work: () => Promise<void>): Promise<void> {
    const controller = new AbortController();
    this.running = { startedAt: performance.now(), controller };
    this.shell.signal = controller.signal;
    const ticker = setInterval(() => this.screen.refresh(), TICK_MS);
    try {
      await work();
    } finally {
      clearInterval(ticker);
      this.running = null;
      this.screen.refresh();
    }
  }

  private async execute(input: string): Promise<void> {
    const isOneCommand = isCommand(input) && !input.includes('\n');
    const wantsToLeave = isOneCommand && findCommand(input.trim())?.name === '.exit';
    if (!wantsToLeave && !(await this.link.restore())) return;
    try {
      if (isOneCommand) await this.shell.runCommand(input);
      else await this.shell.run({ name: TYPED_SOURCE, data: [input] });
    } catch (error) {
      this.display.warn(reportError(error, this.display.width, this.theme));
      if (!this.link.isLoss(error)) return;
      // What was typed ahead was meant for the old session, and perhaps for its transaction.
      this.keys = [];
      await this.link.recover();
    }
    // Other clients change the schema too. Inside a transaction it is read as seldom as can be.
    if (this.shell.connection.transactionStatus === 'idle') this.schemaVersion = -1;
  }

  /** Completion makes do with the names it has when it cannot read new ones. */
  private async currentSchema(): Promise<Schema> {
    const { connection, schemaVersion } = this.shell;
    if (this.schemaVersion === schemaVersion || connection.transactionStatus === 'failed') return this.schema;
    this.schemaVersion = schemaVersion;
    this.schema = await loadSchema(connection).catch(() => this.schema);
    return this.schema;
  }

  private label(): PromptLabel {
    const { strong, warning, error } = this.theme;
    const status = this.link.isLost ? 'offline' : this.shell.connection.transactionStatus;
    if (status === 'idle') return { text: 'db > ', painted: `${strong('db >')} ` };
    const [state, paint] = status === 'open' ? ['(txn)', warning] : [`(${status})`, error];
    return { text: `db ${state} > `, painted: `${strong('db')} ${paint(state)} ${strong('>')} ` };
  }

  private view(): View {
    const { size } = this.screen;
    const { viewer, progress } = this.display;
    if (viewer !== null) return viewer.view(size);
    if (this.running === null) return this.prompt.view(this.label(), size);
    const elapsed = performance.now() - this.running.startedAt;
    if (elapsed < SPINNER_DELAY_MS) return BLANK;
    const parts = [
      ...(progress === null ? [] : [formatProgress(progress)]),
      elapsed < 1000 ? `${(elapsed / 1000).toFixed(1)} s` : formatDuration(elapsed),
      this.running.controller.signal.aborted ? 'cancelling' : 'Ctrl-C cancels',
    ];
    const spinner = this.theme.accent(SPINNER[Math.floor(elapsed / TICK_MS) % SPINNER.length]);
    return {
      kind: 'activity',
      line: `${spinner} ${this.theme.faint(truncate(parts.join(' · '), size.width - 3))}`,
    };
  }
}

export async function runSession(connection: Connection, options: InteractiveOptions): Promise<void> {
  const renderer = await loadRenderer();
  try {
    await new Session(connection, renderer, options).run();
  } finally {
    renderer.close();
  }
}

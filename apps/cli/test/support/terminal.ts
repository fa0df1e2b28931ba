import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished } from 'vitest';
import { environment, MAIN } from './command.js';

export const KEY = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  end: '\x1b[F',
  delete: '\x1b[3~',
  backspace: '\x7f',
};

export const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);

const POLLING = { timeout: 20_000, interval: 10 };

/** The command in a real pseudo-terminal, with a terminal emulator to read its screen from. */
export class Terminal {
  /** Everything that the command wrote. */
  raw = '';
  readonly exited: Promise<number>;
  private readonly emulator;
  private readonly pty;

  constructor(args: string[] = [], { cols = 80, rows = 24, env = {}, cwd = undefined } = {}) {
    this.emulator = new xterm.Terminal({ cols, rows, scrollback: 5000, allowProposedApi: true });
    this.pty = spawn(process.execPath, [MAIN, ...args], { cols, rows, cwd, env: environment(env) });
    this.pty.onData((data) => {
      this.raw += data;
      this.emulator.write(data);
    });
    let hasExited = false;
    this.exited = new Promise((resolve) =>
      this.pty.onExit(({ exitCode }) => {
        hasExited = true;
        resolve(exitCode);
      }),
    );
    onTestFinished(async () => {
      if (!hasExited) this.pty.kill('SIGKILL');
      await this.exited;
    });
  }

  static async open(...args: ConstructorParameters<typeof Terminal>) {
    const terminal = new Terminal(...args);
    await terminal.expectInput('db >');
    return terminal;
  }

  /** The screen and the scrollback above it. */
  get text() {
    const { active } = this.emulator.buffer;
    return Array.from({ length: active.length }, (_, row) => this.line(row))
      .join('\n')
      .trimEnd();
  }

  get cursorColumn() {
    return this.emulator.buffer.active.cursorX;
  }

  type(keys: string) {
    this.pty.write(keys);
  }

  paste(text: string) {
    this.type(`\x1b[200~${text.replaceAll('\n', '\r')}\x1b[201~`);
  }

  resize(cols: number, rows: number) {
    this.emulator.resize(cols, rows);
    this.pty.resize(cols, rows);
  }

  async expectText(wanted: string | RegExp) {
    await expect.poll(() => this.text, POLLING).toMatch(wanted);
  }

  /** Waits until the cursor is on a line that reads so. */
  async expectInput(line: string) {
    const { buffer } = this.emulator;
    await expect.poll(() => this.line(buffer.active.baseY + buffer.active.cursorY), POLLING).toBe(line);
  }

  /** Runs an input, and gives its echo and its output, with times as `TIME`. */
  async run(input: string) {
    const start = this.text.lastIndexOf('\n') + 1;
    this.type(`${input}\r`);
    await expect.poll(() => this.text.slice(start), POLLING).toMatch(/\n\ndb (\(\w+\) )?>$/);
    return this.text.slice(start, this.text.lastIndexOf('\n\n')).replace(/· [\d.]+ m?s$/gm, '· TIME');
  }

  private line(row: number) {
    return this.emulator.buffer.active.getLine(row).translateToString(true).trimEnd();
  }
}

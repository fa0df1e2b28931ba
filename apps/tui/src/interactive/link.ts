import { SqlError } from '@minisql/errors';
import type { Connection } from '@minisql/protocol';
import { reportError } from '../shell/error-report.js';
import type { Shell } from '../shell/shell.js';

/** Class 08, and the server's own reasons for ending a session. */
const LOST_CONNECTION = /^(08|57P|25P03)/;

/** Notices that the connection to a server is gone, and makes a new one. Nothing is ever sent again. */
export class ServerLink {
  isLost = false;

  constructor(
    private readonly shell: Shell,
    private readonly connect: (() => Promise<Connection>) | undefined,
  ) {}

  isLoss(error: unknown): boolean {
    return this.connect !== undefined && error instanceof SqlError && LOST_CONNECTION.test(error.code);
  }

  async recover(): Promise<void> {
    this.isLost = true;
    const { display, connection } = this.shell;
    const consequence = this.shell.wasInTransaction
      ? 'The open transaction has ended: it was rolled back, unless its COMMIT got through.'
      : 'The last statement may or may not have taken effect, and is not run again.';
    display.warn(`${display.theme.warning('The connection to the server was lost.')}\n${consequence}`);
    await connection.close().catch(() => undefined);
    await this.restore();
  }

  /** Whether there is a connection, after an attempt to make one if it was lost. */
  async restore(): Promise<boolean> {
    if (!this.isLost || this.connect === undefined) return true;
    const { display } = this.shell;
    try {
      this.shell.attach(await this.connect());
    } catch (error) {
      display.warn(reportError(error, display.width, display.theme));
      display.warn('Not connected. The next statement tries again.');
      return false;
    }
    this.isLost = false;
    display.warn('Reconnected, in a new session: earlier settings and temporary tables are gone.');
    return true;
  }
}

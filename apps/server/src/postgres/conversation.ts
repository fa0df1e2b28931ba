import { NO_PARAMETERS, type ParsedStatement, type Session } from '@minisql/engine/internal';
import { notSupported, type SqlError } from '@minisql/errors';
import { protocolViolation } from '@minisql/pgwire';
import { BATCH_BYTES } from '../limits.js';
import type { Services } from '../services.js';
import { TimeSlice } from '../sockets/time-slice.js';
import { ExtendedQueries } from './extended-queries.js';
import { ReportedSettings } from './reported-settings.js';
import type { Message, Wire } from './wire.js';
import { WirePortal } from './wire-portal.js';

/** Answers the messages of a client that has logged in, one at a time. */
export class Conversation {
  readonly #extended: ExtendedQueries;
  readonly #reported: ReportedSettings;
  /** After an error in an extended query, messages are dropped up to the next Sync. */
  #isSkipping = false;

  constructor(
    private readonly wire: Wire,
    private readonly session: Session,
    private readonly services: Services,
  ) {
    this.#extended = new ExtendedQueries(wire, session, services.slowQueries);
    this.#reported = new ReportedSettings(session);
    session.events = {
      notice: (notice) => this.#announce(() => wire.writer.notice(notice.severity, notice)),
      notification: (channel, payload, senderId) =>
        this.#announce(() => wire.writer.notification(senderId, channel, payload)),
      terminated: (reason) => wire.dismiss(reason),
    };
    wire.peer.closed.addEventListener('abort', () => void session.close());
  }

  /** Resolves when the client says goodbye, and rejects if the connection cannot go on. */
  async run(): Promise<void> {
    const { wire, session } = this;
    const slice = new TimeSlice();
    this.#reported.writeChanges(wire.writer);
    wire.writer.backendKeyData(session.id, this.services.sessions.secretOf(session));
    wire.writer.readyForQuery('idle');
    while (!wire.isEnded) {
      const message = wire.reader.next();
      if (message === null) {
        await wire.moreInput();
        slice.reset();
        continue;
      }
      if (message.kind === 'terminate') return;
      if (message.kind === 'password') throw protocolViolation('unexpected password message');
      if (this.#isSkipping && message.kind !== 'sync') continue;
      // Only a promise is awaited, so that a round trip that never has to wait is handled in one go.
      try {
        const answering = this.#answer(message);
        if (answering) await answering;
      } catch (error) {
        this.#report(error);
        this.#isSkipping = true;
      }
      if (wire.writer.length >= BATCH_BYTES) wire.flush();
      const pause =
        wire.reader.bufferedBytes > 0 ? (wire.peer.drained() ?? slice.pause()) : wire.peer.drained();
      if (pause) await pause;
    }
  }

  #answer(message: Message): void | Promise<void> {
    switch (message.kind) {
      case 'parse':
        return this.#extended.parse(message);
      case 'bind':
        return this.#extended.bind(message);
      case 'describe':
        return this.#extended.describe(message);
      case 'execute':
        return this.#extended.execute(message.portal, message.maxRows);
      case 'close':
        return this.#extended.close(message);
      case 'flush':
        return this.wire.flush();
      case 'sync':
        return this.#endCycle();
      case 'query':
        return this.#query(message.sql);
      case 'functionCall':
        return this.#failCycle(notSupported('the function call message'));
      case 'invalid':
        if (!message.endsCycle) throw message.error;
        return this.#failCycle(message.error);
      default:
      // What is left of a COPY that has failed is dropped.
    }
  }

  /** The statements share a transaction, which commits before the last of them is reported as complete. */
  async #query(sql: string): Promise<void> {
    const { session, wire } = this;
    const startTime = this.services.slowQueries.start();
    try {
      const statements = session.parseAll(sql);
      session.beginImplicit(statements.length > 1 ? 'block' : 'pipeline');
      await this.#extended.closeUnnamed();
      if (statements.length === 0) wire.writer.signal('emptyQuery');
      else await this.#runAll(statements);
    } catch (error) {
      this.#report(error);
    }
    this.services.slowQueries.finish(startTime, session, sql);
    return this.#endCycle();
  }

  async #runAll(statements: readonly ParsedStatement[]): Promise<void> {
    const { session, wire } = this;
    const slice = new TimeSlice();
    for (const [index, statement] of statements.entries()) {
      const portal = new WirePortal(wire, session, statement, NO_PARAMETERS, null);
      await portal.send(Infinity);
      const isLast = index === statements.length - 1;
      if (isLast) await session.endImplicit();
      portal.writeEnd();
      const pause = isLast ? undefined : slice.pause();
      if (pause) await session.runner.pause(pause);
    }
  }

  #failCycle(error: SqlError): void | Promise<void> {
    this.#report(error);
    return this.#endCycle();
  }

  #endCycle(): void | Promise<void> {
    // The session is being closed, and has nothing left to commit.
    if (this.wire.isEnded) return;
    this.#isSkipping = false;
    try {
      const committing = this.session.endImplicit();
      if (committing) return committing.catch((error) => this.#report(error)).then(() => this.#becomeReady());
    } catch (error) {
      this.#report(error);
    }
    this.#becomeReady();
  }

  #becomeReady(): void {
    const { wire, session } = this;
    this.#extended.forgetEndedPortals();
    this.#reported.writeChanges(wire.writer);
    wire.writer.readyForQuery(session.transactions.status);
    if (wire.reader.bufferedBytes > 0) wire.flushSoon();
  }

  #report(thrown: unknown): void {
    const error = this.session.fail(thrown);
    this.services.log.failure(error);
    this.wire.writer.error('ERROR', error);
  }

  #announce(write: () => void): void {
    const { wire } = this;
    const lengthBefore = wire.writer.length;
    write();
    wire.peer.countEvent(wire.writer.length - lengthBefore);
    wire.flushSoon();
  }
}

import { SqlError, SqlState } from '@minisql/errors';
import { utf8Length } from '@minisql/types';
import type { Session } from './session.js';

const MAX_CHANNEL_BYTES = 63;
const MAX_PAYLOAD_BYTES = 7999;

export type Notification = Readonly<{ kind: 'notify'; channel: string; payload: string; senderId: number }>;

/** What takes effect when its transaction commits. UNLISTEN's channel is null for all. */
export type ChannelAction =
  | Notification
  | Readonly<{ kind: 'listen'; channel: string }>
  | Readonly<{ kind: 'unlisten'; channel: string | null }>;

function checkNotification(channel: string, payload: string): void {
  const refuse = (message: string): SqlError => new SqlError(SqlState.invalidParameterValue, message);
  if (channel === '') throw refuse('channel name cannot be empty');
  if (utf8Length(channel) > MAX_CHANNEL_BYTES) throw refuse('channel name too long');
  if (utf8Length(payload) > MAX_PAYLOAD_BYTES) throw refuse('payload string too long');
}

/** A session's end of LISTEN and NOTIFY. It hears nothing while it is inside a transaction. */
export class Mailbox {
  readonly channels = new Set<string>();
  #waiting: Notification[] = [];

  constructor(private readonly session: Session) {}

  notify(channel: string, payload: string): void {
    checkNotification(channel, payload);
    this.atCommit({ kind: 'notify', channel, payload, senderId: this.session.id });
  }

  atCommit(action: ChannelAction): void {
    this.session.transactions.active.channelActions.push(action);
  }

  /** Carries out a committed transaction's actions. Equal notifications are sent once. */
  commit(actions: readonly ChannelAction[]): void {
    const notifications = new Map<string, Notification>();
    for (const action of actions) {
      if (action.kind === 'notify') notifications.set(`${action.channel}\0${action.payload}`, action);
      else if (action.kind === 'listen') this.channels.add(action.channel);
      else if (action.channel === null) this.channels.clear();
      else this.channels.delete(action.channel);
    }
    for (const { mailbox, transactions } of [...this.session.engine.sessions]) {
      for (const each of notifications.values())
        if (mailbox.channels.has(each.channel)) mailbox.#waiting.push(each);
      if (transactions.current === null) mailbox.deliver();
    }
  }

  deliver(): void {
    if (this.#waiting.length === 0) return;
    const notifications = this.#waiting;
    this.#waiting = [];
    for (const { channel, payload, senderId } of notifications)
      this.session.events.notification?.(channel, payload, senderId);
  }
}

import type { Session } from '@minisql/engine/internal';
import type { MessageWriter } from '@minisql/pgwire';

const NAMES = [
  'application_name',
  'client_encoding',
  'DateStyle',
  'default_transaction_read_only',
  'in_hot_standby',
  'integer_datetimes',
  'IntervalStyle',
  'is_superuser',
  'server_encoding',
  'server_version',
  'session_authorization',
  'standard_conforming_strings',
  'TimeZone',
];

/** The settings whose values a client is told at the start, and again whenever they change. */
export class ReportedSettings {
  readonly #told = new Map<string, string>();
  #settings: Session['settings'] | null = null;

  constructor(private readonly session: Session) {}

  writeChanges(writer: MessageWriter): void {
    if (this.#settings === this.session.settings) return;
    this.#settings = this.session.settings;
    for (const name of NAMES) {
      const value = this.session.context.readSetting(name, false) ?? '';
      if (this.#told.get(name) !== value) writer.parameterStatus(name, value);
      this.#told.set(name, value);
    }
  }
}

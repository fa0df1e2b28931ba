import { type SqlError, SqlState } from '@minisql/errors';

/** Something that the server did or saw. It never holds a password or a statement's parameters. */
export interface LogEntry {
  /** In ISO 8601. */
  readonly time: string;
  readonly level: 'info' | 'warning' | 'error';
  readonly message: string;
  readonly [detail: string]: string | number | undefined;
}

export type LogFormat = 'text' | 'json';

type Details = Readonly<Record<string, string | number | undefined>>;

const PLAIN_WORD = /^[\w./:@[\]-]+$/;
/** What JSON leaves as it is, but a terminal would obey. */
const CONTROLS = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

function toJson(value: unknown): string {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(CONTROLS, escaped);
}

/** Gives one line, whatever a client has put into the details. */
export function formatEntry(entry: LogEntry, format: LogFormat): string {
  if (format === 'json') return toJson(entry);
  const { time, level, message, ...details } = entry;
  const pairs = Object.entries(details)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${PLAIN_WORD.test(String(value)) ? value : toJson(value)}`);
  return [time, level.toUpperCase(), message, ...pairs].join(' ');
}

export class Log {
  constructor(private readonly listener?: (entry: LogEntry) => void) {}

  /** `message` is the server's own words. Whatever comes from a client goes in `details`. */
  write(level: LogEntry['level'], message: string, details: Details = {}): void {
    try {
      this.listener?.({ time: new Date().toISOString(), level, message, ...details });
    } catch {
      // A log that cannot be written must not end a client's connection.
    }
  }

  /** Records an error for which the server ends a socket. */
  refusal(address: string, { code, message }: SqlError): void {
    if (code === SqlState.adminShutdown) return;
    this.write('warning', 'connection refused or ended', { address, code, error: message });
  }

  /** Records a statement's error if it is the server's fault or the machine's, and not the statement's. */
  failure({ code, message, cause }: SqlError): void {
    if (!/^(53|58|XX)/.test(code)) return;
    const stack = code === SqlState.internalError && cause instanceof Error ? cause.stack : undefined;
    this.write('error', 'statement failed', { code, error: message, stack });
  }
}

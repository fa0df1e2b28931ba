import type { SqlErrorFields } from '@minisql/errors';
import { baseType, type Value } from '@minisql/types';
import { type Format, formatAt } from '../frontend/messages.js';
import type { Column, ValueWriter } from './columns.js';
import { OutputBuffer } from './output-buffer.js';

/** An error or a notice. */
export type Report = Readonly<{ code: string; message: string; routine?: string } & SqlErrorFields>;

const REPORT_FIELDS = [
  ['C', 'code'],
  ['M', 'message'],
  ['D', 'detail'],
  ['H', 'hint'],
  ['P', 'position'],
  ['W', 'where'],
  ['s', 'schema'],
  ['t', 'table'],
  ['c', 'column'],
  ['d', 'dataType'],
  ['n', 'constraint'],
  ['R', 'routine'],
] as const;

const EMPTY_MESSAGES = {
  parseComplete: '1',
  bindComplete: '2',
  closeComplete: '3',
  noData: 'n',
  portalSuspended: 's',
  emptyQuery: 'I',
  copyDone: 'c',
} as const;

const AUTHENTICATION_CODES = { ok: 0, sasl: 10, saslContinue: 11, saslFinal: 12 } as const;
const STATUS_LETTERS = { idle: 'I', open: 'T', failed: 'E' } as const;
const FORMAT_CODES = { text: 0, binary: 1 } as const;
const NULL_LENGTH = -1;
const LENGTH_BYTES = 4;

/** Writes what a server sends. Messages pile up until `take`, so that a round trip is one write. */
export class MessageWriter {
  private readonly output = new OutputBuffer();

  get length(): number {
    return this.output.length;
  }

  take(): Buffer {
    return this.output.take();
  }

  /** Writes a message that has no body. */
  signal(name: keyof typeof EMPTY_MESSAGES): void {
    this.end(this.begin(EMPTY_MESSAGES[name]));
  }

  /** `data` is the mechanism on offer for `sasl`, and SCRAM's message in the steps after it. */
  authentication(step: keyof typeof AUTHENTICATION_CODES, data = ''): void {
    const start = this.begin('R');
    this.output.int32(AUTHENTICATION_CODES[step]);
    this.output.text(step === 'sasl' ? `${data}\0\0` : data);
    this.end(start);
  }

  /** Tells a newer client that this server speaks 3.0, and knows none of `options`. */
  negotiateProtocolVersion(options: readonly string[]): void {
    const start = this.begin('v');
    this.output.int32(3 << 16);
    this.output.int32(options.length);
    for (const option of options) this.output.string(option);
    this.end(start);
  }

  parameterStatus(name: string, value: string): void {
    const start = this.begin('S');
    this.output.string(name);
    this.output.string(value);
    this.end(start);
  }

  backendKeyData(processId: number, secret: number): void {
    const start = this.begin('K');
    this.output.int32(processId);
    this.output.int32(secret);
    this.end(start);
  }

  readyForQuery(status: keyof typeof STATUS_LETTERS): void {
    const start = this.begin('Z');
    this.letter(STATUS_LETTERS[status]);
    this.end(start);
  }

  parameterDescription(oids: readonly number[]): void {
    const start = this.begin('t');
    this.output.int16(oids.length);
    for (const oid of oids) this.output.int32(oid);
    this.end(start);
  }

  rowDescription(columns: readonly Column[], formats: readonly Format[]): void {
    const { output } = this;
    const start = this.begin('T');
    output.int16(columns.length);
    columns.forEach(({ name, type, modifier, origin }, index) => {
      const { oid, size } = baseType(type);
      output.string(name);
      output.int32(origin?.oid ?? 0);
      output.int16(origin?.number ?? 0);
      output.int32(oid);
      output.int16(size);
      output.int32(modifier);
      output.int16(FORMAT_CODES[formatAt(formats, index)]);
    });
    this.end(start);
  }

  /** A value that cannot be written throws, and leaves no half of a message behind. */
  dataRow(row: readonly Value[], writers: readonly ValueWriter[]): void {
    const { output } = this;
    const start = this.begin('D');
    output.int16(writers.length);
    try {
      for (let index = 0; index < writers.length; index++) {
        const value = row[index];
        output.int32(NULL_LENGTH);
        if (value === null) continue;
        const valueStart = output.length;
        writers[index](output, value);
        output.setInt32(valueStart - LENGTH_BYTES, output.length - valueStart);
      }
    } catch (error) {
      output.truncate(start - 1);
      throw error;
    }
    this.end(start);
  }

  commandComplete(tag: string): void {
    const start = this.begin('C');
    this.output.string(tag);
    this.end(start);
  }

  copyResponse(direction: 'in' | 'out', format: Format, columnCount: number): void {
    const start = this.begin(direction === 'in' ? 'G' : 'H');
    this.output.byte(FORMAT_CODES[format]);
    this.output.int16(columnCount);
    for (let index = 0; index < columnCount; index++) this.output.int16(FORMAT_CODES[format]);
    this.end(start);
  }

  copyData(data: Uint8Array | string): void {
    const start = this.begin('d');
    if (typeof data === 'string') this.output.text(data);
    else this.output.bytes(data);
    this.end(start);
  }

  notification(processId: number, channel: string, payload: string): void {
    const start = this.begin('A');
    this.output.int32(processId);
    this.output.string(channel);
    this.output.string(payload);
    this.end(start);
  }

  /** `FATAL` says that the connection ends. */
  error(severity: 'ERROR' | 'FATAL', error: Report): void {
    this.report('E', severity, error);
  }

  notice(severity: string, notice: Report): void {
    this.report('N', severity, notice);
  }

  private report(type: string, severity: string, report: Report): void {
    const start = this.begin(type);
    this.output.string(`S${severity}`);
    this.output.string(`V${severity}`);
    for (const [letter, field] of REPORT_FIELDS) {
      if (report[field] !== undefined) this.output.string(`${letter}${report[field]}`);
    }
    this.output.byte(0);
    this.end(start);
  }

  private letter(letter: string): void {
    this.output.byte(letter.charCodeAt(0));
  }

  /** Gives the position of the message's length, for `end` to fill in. */
  private begin(type: string): number {
    this.letter(type);
    this.output.int32(0);
    return this.output.length - LENGTH_BYTES;
  }

  private end(start: number): void {
    this.output.setInt32(start, this.output.length - start);
  }
}

import type { SqlType } from '../sql-type.js';
import { formatEscaped, formatHex, parseEscaped, parseHex } from './encodings.js';

export * from './encodings.js';
export { joinBytes } from './join.js';

const isPrintable = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

/** Values are immutable, so bytes are copied wherever they pass to or from a caller. */
const copy = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);

export const BYTEA: SqlType<Uint8Array> = {
  oid: 17,
  arrayOid: 1001,
  name: 'bytea',
  displayName: 'bytea',
  category: 'U',
  size: -1,
  layout: 'object',
  ordering: 'general',
  parse: (text) => (text.startsWith('\\x') ? parseHex(text.slice(2)) : parseEscaped(text)),
  format: (value, context) =>
    context.setting('bytea_output') === 'escape'
      ? formatEscaped(value, isPrintable)
      : `\\x${formatHex(value)}`,
  toJs: copy,
  fromJs: (parameter) => (parameter instanceof Uint8Array ? copy(parameter) : undefined),
  toBinary: (value) => value,
  fromBinary: copy,
};

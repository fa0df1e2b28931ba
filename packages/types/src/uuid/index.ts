import { formatHex, parseHex } from '../bytea/encodings.js';
import { invalidBinary, invalidInput } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';

const CANONICAL = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;
/** A hyphen may follow any group of four digits but the last. */
const ACCEPTED = /^(?:[0-9a-f]{4}-?){7}[0-9a-f]{4}$/i;

function hyphenate(digits: string): string {
  const groups = [digits.slice(0, 8), digits.slice(8, 12), digits.slice(12, 16), digits.slice(16, 20)];
  return [...groups, digits.slice(20)].join('-');
}

export function uuidFromBytes(bytes: Uint8Array): string {
  if (bytes.length !== 16) throw invalidBinary('uuid');
  return hyphenate(formatHex(bytes));
}

export function uuidToBytes(uuid: string): Uint8Array {
  return parseHex(uuid.replaceAll('-', ''));
}

export const UUID: SqlType<string> = {
  oid: 2950,
  arrayOid: 2951,
  name: 'uuid',
  displayName: 'uuid',
  category: 'U',
  size: 16,
  layout: 'text',
  ordering: 'native',
  parse(text) {
    if (CANONICAL.test(text)) return text;
    const bare = text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text;
    if (!ACCEPTED.test(bare)) throw invalidInput('uuid', text);
    return hyphenate(bare.replaceAll('-', '').toLowerCase());
  },
  format: (value) => value,
  toBinary: uuidToBytes,
  fromBinary: uuidFromBytes,
};

import { invalidBinary, invalidInput } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';

/** Reads PostgreSQL's spellings of a boolean, each of which may be cut to an unambiguous prefix. */
function readBoolean(text: string): boolean | null {
  const word = text.trim().toLowerCase();
  if (word === '' || word === 'o') return null;
  if (['true', 'yes', 'on', '1'].some((spelling) => spelling.startsWith(word))) return true;
  if (['false', 'no', 'off', '0'].some((spelling) => spelling.startsWith(word))) return false;
  return null;
}

export const BOOLEAN: SqlType<boolean> = {
  oid: 16,
  arrayOid: 1000,
  name: 'bool',
  displayName: 'boolean',
  category: 'B',
  preferred: true,
  size: 1,
  layout: 'boolean',
  ordering: 'native',
  parse(text) {
    const value = readBoolean(text);
    if (value === null) throw invalidInput('boolean', text);
    return value;
  },
  format: (value) => (value ? 't' : 'f'),
  fromJs: (parameter) => (typeof parameter === 'boolean' ? parameter : undefined),
  toBinary: (value) => Uint8Array.of(Number(value)),
  fromBinary(bytes) {
    if (bytes.length !== 1) throw invalidBinary('boolean');
    return bytes[0] !== 0;
  },
};

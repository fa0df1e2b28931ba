import { findKeyword } from './keywords.js';

const LONGEST_NAME_BYTES = 63;
const MOST_BYTES_PER_UNIT = 3;

function utf8Length(codePoint: number): number {
  if (codePoint < 0x80) return 1;
  if (codePoint < 0x800) return 2;
  return codePoint < 0x10000 ? 3 : 4;
}

/** Cuts a name to 63 bytes of UTF-8, or to `limit`, between characters. */
export function truncateIdentifier(name: string, limit: number = LONGEST_NAME_BYTES): string {
  if (name.length * MOST_BYTES_PER_UNIT <= limit) return name;
  let bytes = 0;
  for (let offset = 0; offset < name.length; ) {
    const length = utf8Length(name.codePointAt(offset) ?? 0);
    bytes += length;
    if (bytes > limit) return name.slice(0, offset);
    offset += length === 4 ? 2 : 1;
  }
  return name;
}

/** Writes a name as SQL, in double quotes only where it needs them. */
export function quoteIdentifier(name: string): string {
  if (/^[a-z_][a-z0-9_]*$/.test(name)) {
    const keyword = findKeyword(name, 0, name.length);
    if (keyword === null || keyword.category === 'unreserved') return name;
  }
  return `"${name.replaceAll('"', '""')}"`;
}

/** Writes text as a SQL string. With a backslash it is an `E'…'` string, which every server reads alike. */
export function quoteLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

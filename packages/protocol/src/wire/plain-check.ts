/**
 * Walks a frame before it is decoded. The decoder knows private extensions that build arbitrary objects,
 * and a byte of input can cost it dozens in memory, so only plain MessagePack of a bounded size gets there.
 */
import { SqlError, SqlState } from '@minisql/errors';

/** Counts every scalar, array, map and key in one message. */
export const MAX_VALUES_PER_MESSAGE = 2_000_000;

const TIMESTAMP_EXTENSION = 0xff;

/** What follows a marker: `lengthBytes` give a count of bytes or items, or else `size` does. */
type Layout = Readonly<{
  holds: 'bytes' | 'timestamp' | 'items' | 'pairs';
  lengthBytes: number;
  size: number;
}>;

const fixed = (holds: Layout['holds'], size: number): Layout => ({ holds, lengthBytes: 0, size });
const counted = (holds: Layout['holds'], lengthBytes: number): Layout => ({ holds, lengthBytes, size: 0 });

function layoutOf(marker: number): Layout | null {
  if (marker < 0x80 || marker >= 0xe0) return fixed('bytes', 0); // small integers
  if (marker < 0x90) return fixed('pairs', marker - 0x80);
  if (marker < 0xa0) return fixed('items', marker - 0x90);
  if (marker < 0xc0) return fixed('bytes', marker - 0xa0); // short strings
  if (marker === 0xc0 || marker === 0xc2 || marker === 0xc3) return fixed('bytes', 0); // nil and booleans
  if (marker >= 0xc4 && marker <= 0xc6) return counted('bytes', 1 << (marker - 0xc4)); // binary
  if (marker === 0xc7) return counted('timestamp', 1);
  if (marker === 0xca || marker === 0xcb) return fixed('bytes', 4 << (marker - 0xca)); // floats
  if (marker >= 0xcc && marker <= 0xd3) return fixed('bytes', 1 << (marker & 3)); // integers
  if (marker === 0xd6 || marker === 0xd7) return fixed('timestamp', 4 << (marker - 0xd6));
  if (marker >= 0xd9 && marker <= 0xdb) return counted('bytes', 1 << (marker - 0xd9)); // strings
  if (marker >= 0xdc) return counted(marker < 0xde ? 'items' : 'pairs', 2 << (marker & 1));
  return null;
}

let layouts: readonly (Layout | null)[] | undefined;

export function malformed(problem: string): SqlError {
  return new SqlError(SqlState.protocolViolation, `malformed message: ${problem}`);
}

export function checkPlainMessagePack(frame: Uint8Array): void {
  layouts ??= Array.from({ length: 256 }, (_, marker) => layoutOf(marker));
  let offset = 0;
  for (let seen = 0, expected = 1; seen < expected; seen++) {
    if (offset >= frame.length) throw malformed('it ends too early');
    const layout = layouts[frame[offset++]];
    if (layout === null) throw malformed('it is not plain MessagePack');
    if (offset + layout.lengthBytes > frame.length) throw malformed('it ends too early');
    let { size } = layout;
    for (let index = 0; index < layout.lengthBytes; index++) size = size * 256 + frame[offset++];
    if (layout.holds === 'timestamp' && frame[offset++] !== TIMESTAMP_EXTENSION) {
      throw malformed('it has an extension other than the timestamp');
    }
    if (layout.holds === 'items') expected += size;
    else if (layout.holds === 'pairs') expected += 2 * size;
    else offset += size;
    if (expected > MAX_VALUES_PER_MESSAGE) {
      throw new SqlError(
        SqlState.programLimitExceeded,
        `a message cannot hold more than ${MAX_VALUES_PER_MESSAGE} values`,
      );
    }
  }
  if (offset !== frame.length) throw malformed('its length is not that of its contents');
}

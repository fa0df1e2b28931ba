const POLYNOMIAL = 0xedb88320;
const SLICES = 8;
/** Below this, a call out of JavaScript costs more than it saves. */
const LEAST_NATIVE_BYTES = 4096;

let cachedTable: Int32Array | null = null;

/** Node has it from 20.16 on. It is looked up late and not through `#platform`, so that start-up loads neither. */
function nativeCrc32(): ((bytes: Uint8Array, seed: number) => number) | undefined {
  return globalThis.process?.getBuiltinModule?.('node:zlib').crc32;
}

function buildTable(): Int32Array {
  const table = new Int32Array(256 * SLICES);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
    table[byte] = crc;
  }
  for (let entry = 256; entry < table.length; entry++) {
    table[entry] = table[table[entry - 256] & 0xff] ^ (table[entry - 256] >>> 8);
  }
  return table;
}

/** The CRC-32 of zlib, continued from `seed`. It takes eight bytes at a step. */
export function crc32(bytes: Uint8Array, seed = 0): number {
  const native = bytes.length >= LEAST_NATIVE_BYTES ? nativeCrc32() : undefined;
  if (native !== undefined) return native(bytes, seed);
  cachedTable ??= buildTable();
  const table = cachedTable;
  let crc = ~seed;
  let at = 0;
  for (const end = bytes.length - SLICES; at <= end; at += SLICES) {
    crc =
      table[0x700 + ((crc ^ bytes[at]) & 0xff)] ^
      table[0x600 + (((crc >>> 8) ^ bytes[at + 1]) & 0xff)] ^
      table[0x500 + (((crc >>> 16) ^ bytes[at + 2]) & 0xff)] ^
      table[0x400 + ((crc >>> 24) ^ bytes[at + 3])] ^
      table[0x300 + bytes[at + 4]] ^
      table[0x200 + bytes[at + 5]] ^
      table[0x100 + bytes[at + 6]] ^
      table[bytes[at + 7]];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

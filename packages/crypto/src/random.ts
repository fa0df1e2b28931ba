/** A call to the system's generator costs as much for 16 bytes as for thousands, so bytes are drawn ahead. */
const pool = new Uint8Array(4096);
let used = pool.length;

/** Bytes fit for keys and salts. */
export function randomBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) {
    if (used === pool.length) {
      crypto.getRandomValues(pool);
      used = 0;
    }
    bytes[index] = pool[used++];
  }
  return bytes;
}

import { invalidBinary } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';
import type { Datum } from '../value.js';

/** The size and binary form of a type whose values all take the same number of bytes. */
export function fixedWidth<T extends Datum>(
  typeName: string,
  size: number,
  read: (view: DataView) => T,
  write: (view: DataView, value: T) => void,
): Pick<SqlType<T>, 'displayName' | 'size' | 'toBinary' | 'fromBinary'> {
  return {
    displayName: typeName,
    size,
    toBinary(value) {
      const bytes = new Uint8Array(size);
      write(new DataView(bytes.buffer), value);
      return bytes;
    },
    fromBinary(bytes) {
      if (bytes.length !== size) throw invalidBinary(typeName);
      return read(new DataView(bytes.buffer, bytes.byteOffset, size));
    },
  };
}

/** Every binary form here is a row of big-endian integers, whose widths in bytes a layout lists. */
import { invalidBinary } from '../input-errors.js';
import { toInteger } from '../integer/arithmetic.js';
import type { Integer } from '../value.js';

type Widths = readonly (4 | 8)[];

function totalWidth(widths: Widths): number {
  return widths.reduce<number>((sum, width) => sum + width, 0);
}

export function packIntegers(widths: Widths, values: readonly Integer[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(totalWidth(widths)));
  let position = 0;
  for (const [index, width] of widths.entries()) {
    if (width === 4) view.setInt32(position, Number(values[index]));
    else view.setBigInt64(position, BigInt(values[index]));
    position += width;
  }
  return new Uint8Array(view.buffer);
}

export function unpackIntegers(widths: Widths, bytes: Uint8Array, typeName: string): Integer[] {
  if (bytes.length !== totalWidth(widths)) throw invalidBinary(typeName);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = 0;
  return widths.map((width) => {
    end += width;
    return width === 4 ? view.getInt32(end - width) : toInteger(view.getBigInt64(end - width));
  });
}

import { checkValueLength } from '@minisql/types';

const BATCH_SIZE = 4096;

/** Joins any number of pieces within the size limit, in batches, as `+=` would keep an object for each. */
export class TextBuilder {
  private joined = '';
  private pending: string[] = [];
  private length = 0;

  add(piece: string): this {
    this.length += piece.length;
    checkValueLength(this.length);
    if (this.pending.push(piece) === BATCH_SIZE) this.text();
    return this;
  }

  text(): string {
    this.joined += this.pending.join('');
    this.pending = [];
    return this.joined;
  }
}

export function concatenate(left: string, right: string): string {
  checkValueLength(left.length + right.length);
  return left + right;
}

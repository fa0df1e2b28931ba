/** The offsets that one scan accepted, as a byte for each unit of distance from where it began. */
export class OffsetSet {
  private marks = new Uint8Array(64);
  private farthest = -1;

  constructor(
    private readonly origin: number,
    private readonly direction: 1 | -1,
  ) {}

  /** Each offset must lie farther from the origin than the one before. */
  add(offset: number): void {
    this.farthest = (offset - this.origin) * this.direction;
    if (this.farthest >= this.marks.length) {
      const grown = new Uint8Array(this.farthest * 2);
      grown.set(this.marks);
      this.marks = grown;
    }
    this.marks[this.farthest] = 1;
  }

  has(offset: number): boolean {
    return this.marks[(offset - this.origin) * this.direction] === 1;
  }

  /** The first result other than null, trying the offsets from the farthest. */
  search<Result>(attempt: (offset: number) => Result | null): Result | null {
    for (let distance = this.farthest; distance >= 0; distance--) {
      const result = this.marks[distance] === 1 ? attempt(this.origin + distance * this.direction) : null;
      if (result !== null) return result;
    }
    return null;
  }
}

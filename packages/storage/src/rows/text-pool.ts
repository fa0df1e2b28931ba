import { internText } from '@minisql/types';
import { detachText } from './detach.js';

/** The pool is judged each time that it has doubled, from the first size to the last. */
const FIRST_TRIAL = 1 << 12;
const MAX_ENTRIES = 1 << 17;
const MAX_SHARED_LENGTH = 128;
/** How many values go by unshared once a column has proved to have few repeats. */
const REST_LENGTH = 200_000;

/** Makes the repeated values of one text column share a string. */
export class TextPool {
  private readonly known = new Map<string, string>();
  private hits = 0;
  private resting = 0;
  private trialSize = FIRST_TRIAL;

  share(text: string): string {
    if (this.resting > 0) {
      this.resting--;
      return detachText(text);
    }
    if (text.length > MAX_SHARED_LENGTH) return detachText(text);
    const shared = this.known.get(text);
    if (shared !== undefined) {
      this.hits++;
      return shared;
    }
    const copy = internText(detachText(text));
    this.known.set(copy, copy);
    if (this.known.size >= this.trialSize) this.judge();
    return copy;
  }

  /** Goes on growing if the repeats so far suggest, as birthdays do, that all the column's values will fit. */
  private judge(): void {
    const { size } = this.known;
    if (size < MAX_ENTRIES && (size * size) / (2 * this.hits) < 2 * MAX_ENTRIES) {
      this.trialSize *= 2;
      return;
    }
    if (this.hits < size / 8) this.resting = REST_LENGTH;
    this.known.clear();
    this.hits = 0;
    this.trialSize = FIRST_TRIAL;
  }
}

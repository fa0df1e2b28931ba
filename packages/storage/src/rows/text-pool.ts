import { internText } from '@minisql/types';
import { detachText } from './detach.js';

const MAX_ENTRIES = 4096;
const MAX_SHARED_LENGTH = 128;
/** How many values go by unshared once a column has proved to have few repeats. */
const REST_LENGTH = 200_000;

/** Makes the repeated values of one text column share a string. */
export class TextPool {
  private readonly known = new Map<string, string>();
  private hits = 0;
  private resting = 0;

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
    if (this.known.size > MAX_ENTRIES) this.startOver();
    return copy;
  }

  private startOver(): void {
    if (this.hits < MAX_ENTRIES / 8) this.resting = REST_LENGTH;
    this.known.clear();
    this.hits = 0;
  }
}

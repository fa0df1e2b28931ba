import { floatOverflow } from '@minisql/types';

/**
 * The sum of some doubles, and of their squared distances from their mean. It is updated by Youngs and
 * Cramer's method, which stays accurate where the values are large and close together.
 */
export class Moments {
  count = 0;
  sum = 0;
  squares = 0;

  /** Gives the value's distance from the new mean, times the new count. */
  add(value: number): number {
    const wasFinite = Number.isFinite(this.sum) && Number.isFinite(value);
    this.count++;
    this.sum += value;
    const distance = value * this.count - this.sum;
    if (this.count > 1) this.squares += (distance * distance) / (this.count * (this.count - 1));
    if (!wasFinite) this.squares = Number.NaN;
    else if (!Number.isFinite(this.sum) || !Number.isFinite(this.squares)) throw floatOverflow();
    return distance;
  }
}

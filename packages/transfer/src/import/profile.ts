import { SqlState } from '@minisql/errors';
import type { Notation, Reading } from './notations/notation.js';
import { excerpt, RowError } from './row-error.js';

type Sample = Readonly<{ text: string; line: number }>;
type Candidate = { readonly notation: Notation; width: number };

/** What spreadsheets, R and other databases write for a missing value. In a text column they are text. */
const MISSING = new Set(['NA', 'N/A', 'n/a', '#N/A', 'NULL', 'null', 'None', '\\N', '-', '–', '—']);

const MOST_COMPARED = 100;

/** Narrows down, value by value, the notation and the type of one column. With no notation left it is text. */
export class Profile {
  private readonly column: string;
  /** The column exists, so a value in no known notation is left for its type to judge. */
  private readonly isTypeFixed: boolean;
  private readonly notations: readonly Notation[];
  private candidates: Candidate[];
  private hasValues = false;
  /** The first value that the candidates read differently. */
  private doubtful: Sample | null = null;
  /** The first value that a column of the same type would not have taken as it stands. */
  private respelled: Sample | null = null;
  /** The value that made text of a column that had a type until then. */
  private misfit: Sample | null = null;
  private missing: Sample | null = null;
  private currency: string | undefined;
  /** A first value that is text, for as long as all after it are not, as under a row of units. */
  private oddFirst: { readonly sample: Sample; others: number } | null = null;

  constructor(column: string, notations: readonly Notation[], isTypeFixed: boolean) {
    this.column = column;
    this.notations = notations;
    this.isTypeFixed = isTypeFixed;
    this.candidates = notations.map((notation) => ({
      notation,
      width: isTypeFixed ? notation.types.length - 1 : 0,
    }));
  }

  observe(text: string, line: number): void {
    if (text === '') return;
    if (this.candidates.length === 0) {
      this.compareWithOddFirst(text);
      return;
    }
    if (MISSING.has(text)) {
      this.missing ??= { text, line };
      return;
    }
    const survivors: Candidate[] = [];
    let value: string | null = null;
    for (const candidate of this.candidates) {
      const reading = candidate.notation.read(text);
      if (reading === null || !this.keepsCurrency(reading, line)) continue;
      if (value !== null && value !== reading.value) this.doubtful ??= { text, line };
      value = reading.value;
      candidate.width = Math.max(candidate.width, reading.width);
      survivors.push(candidate);
    }
    if (value === null && this.isTypeFixed) {
      this.refuseOtherNotation(text, line);
      return;
    }
    if (value === null && this.hasValues) this.misfit = { text, line };
    if (value === null && !this.hasValues) this.oddFirst = { sample: { text, line }, others: 0 };
    if (value !== null && value !== text) this.respelled ??= { text, line };
    this.candidates = survivors;
    this.hasValues = true;
  }

  /**
   * The source of a regular expression for values that would teach `observe` nothing and that
   * `convert` would leave alone. Null stands for any text.
   */
  get plain(): string | null {
    const last = this.candidates.at(-1);
    if (last === undefined) return null;
    if (!this.hasValues) return '(?!)';
    return last.notation.plain(Math.min(...this.candidates.map(({ width }) => width)));
  }

  /** The notation that this column's values prove, if any. */
  get provenNotation(): Notation | null {
    return this.hasValues && this.candidates.length === 1 ? this.candidates[0].notation : null;
  }

  /** Picks the notation, once every value has been observed. `preferred` are those that the file shows elsewhere. */
  settle(preferred: readonly Notation[]): void {
    if (!this.hasValues && !this.isTypeFixed) this.candidates = [];
    if (this.doubtful !== null && this.candidates.length > 1) {
      const supported = this.candidates.filter(({ notation }) => preferred.includes(notation));
      if (supported.length !== 1) throw this.ambiguity(this.doubtful);
      this.candidates = supported;
    }
    this.candidates = this.candidates.slice(0, 1);
  }

  /** The type for a new column, after `settle`. */
  get type(): string {
    const chosen = this.candidates.at(0);
    return chosen === undefined ? 'text' : chosen.notation.types[chosen.width];
  }

  /** A value as COPY should get it, after `settle`. */
  convert(text: string): string | null {
    const chosen = this.candidates.at(0);
    if (chosen === undefined) return text;
    if (text === '' || MISSING.has(text)) return null;
    return chosen.notation.read(text)?.value ?? text;
  }

  /** What a user should know about how the column was read, after `settle`. */
  get findings(): string[] {
    const subject = `Column "${this.column}"`;
    const misfit = this.oddFirst !== null && this.oddFirst.others > 1 ? this.oddFirst.sample : this.misfit;
    if (misfit !== null)
      return [`${subject} is text, because line ${misfit.line} has ${excerpt(misfit.text)}.`];
    if (this.candidates.length === 0) return [];
    const examples = [this.doubtful ?? this.respelled, this.missing].flatMap((sample) =>
      sample === null ? [] : [`${excerpt(sample.text)} as ${this.convert(sample.text) ?? 'NULL'}`],
    );
    return examples.length === 0 ? [] : [`${subject}: read ${examples.join(', and ')}.`];
  }

  private compareWithOddFirst(text: string): void {
    if (this.oddFirst === null || this.oddFirst.others === MOST_COMPARED || MISSING.has(text)) return;
    if (this.notations.some((notation) => notation.read(text) !== null)) this.oddFirst.others++;
    else this.oddFirst = null;
  }

  /** The sign is dropped, so amounts in two currencies must not become numbers of one column. */
  private keepsCurrency({ currency }: Reading, line: number): boolean {
    this.currency ??= currency;
    if (currency === undefined || currency === this.currency) return true;
    if (!this.isTypeFixed) return false;
    const message = `the amount is in ${currency}, and those above are in ${this.currency}`;
    throw new RowError(SqlState.invalidTextRepresentation, message, { line, column: this.column });
  }

  private refuseOtherNotation(text: string, line: number): void {
    const other = this.notations.find((notation) => notation.read(text) !== null)?.choice;
    if (other === undefined) return;
    const message = `${excerpt(text)} is written with ${other.description}, unlike the rows above`;
    throw new RowError(SqlState.invalidTextRepresentation, message, { line, column: this.column });
  }

  private ambiguity({ text, line }: Sample): RowError {
    const choices = this.candidates.map(
      ({ notation }) =>
        `"${notation.choice?.flag}" for ${notation.read(text)?.value} (${notation.choice?.description})`,
    );
    const message = `${excerpt(text)} can be read in more than one way, and no other value settles it`;
    return new RowError(SqlState.invalidTextRepresentation, message, {
      line,
      column: this.column,
      hint: `Give ${choices.join(', or ')}.`,
    });
  }
}

/** Settles each column by what the others prove, or else by `usual`. */
export function settleProfiles(profiles: readonly Profile[], usual: Notation | null): void {
  const proven = profiles.flatMap((profile) => profile.provenNotation ?? []);
  const isUsualOpen = usual !== null && !proven.some(({ family }) => family === usual.family);
  for (const profile of profiles) profile.settle(isUsualOpen ? [...proven, usual] : proven);
}

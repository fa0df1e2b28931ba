export type Family = 'boolean' | 'number' | 'date' | 'time' | 'uuid';

export interface Reading {
  /** The value as SQL reads it. */
  readonly value: string;
  /** The narrowest of the notation's `types` that holds it. */
  readonly width: number;
  /** The currency sign that stood with it. */
  readonly currency?: string;
}

/** One way to write the values of a family, such as numbers with a decimal comma. */
export interface Notation {
  readonly family: Family;
  /** What sets it apart from the rest of its family, for messages. */
  readonly choice?: Readonly<{ flag: string; description: string }>;
  /** SQL types, each of which holds all the values of those before it. */
  readonly types: readonly string[];
  read(text: string): Reading | null;
  /** The source of a regular expression for texts that SQL reads alike, and that are no wider than `width`. */
  plain(width: number): string;
}

function simpleNotation(family: Family, plain: string): Notation {
  const pattern = new RegExp(`^(?:${plain})$`);
  return {
    family,
    types: [family],
    read: (text) => (pattern.test(text) ? { value: text, width: 0 } : null),
    plain: () => plain,
  };
}

export const CLOCK = String.raw`(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?(?: ?[AaPp][Mm])?`;

/** A capital T or F alone is more often a code than a truth value. */
export const BOOLEANS = simpleNotation('boolean', '[Tt]rue|[Ff]alse|TRUE|FALSE|[Yy]es|[Nn]o|YES|NO|t|f');
export const TIMES = simpleNotation('time', CLOCK);
export const UUIDS = simpleNotation('uuid', '[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}');

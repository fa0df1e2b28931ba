import type { Span } from '@minisql/errors';
import type { NodeOf } from './common.js';
import type { ObjectStatement } from './object.js';
import type { Query } from './query.js';
import type { SessionStatement } from './session.js';
import type { TableStatement } from './table.js';
import type { WriteStatement } from './write.js';

/** A `--` or block comment, with its delimiters. */
export type SourceComment = Readonly<{
  span: Span;
  text: string;
  /** Where the code ends that it follows on the same line, or null if it is about what comes after it. */
  follows: number | null;
}>;

/** A statement's span leaves out its semicolon. */
export type Statement = (
  | Query
  | WriteStatement
  | TableStatement
  | ObjectStatement
  | SessionStatement
  | UnsupportedStatement
) &
  Readonly<{
    /** Set by `parse` where there are comments before the statement, inside it or at the end of its line. */
    comments?: readonly SourceComment[];
  }>;

/** A whole statement, kept as text because it is or contains a `feature` that the tree has no node for. */
export type UnsupportedStatement = NodeOf<'unsupported', { feature: string; text: string }>;

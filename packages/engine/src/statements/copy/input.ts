import type { RowInput } from '@minisql/executor';
import type { Column } from '@minisql/planner/internal';
import type { ValueContext } from '@minisql/types';
import type { CopyFormat } from './format.js';

export const ROWS_PER_BATCH = 256;

export type Chunks = AsyncIterator<Uint8Array | string>;

export type Target = Readonly<{
  name: string;
  columns: readonly Column[];
  format: CopyFormat;
  context: ValueContext;
}>;

/** The rows of COPY FROM, in one of its formats. */
export interface CopyInput extends RowInput {
  /** How far it has got, for an error that does not say. */
  readonly place: string | undefined;
}

export const placeOf = ({ name }: Target, line: number): string => `COPY ${name}, line ${line}`;

import type { SqlError } from '@minisql/errors';

/** The line of COPY's data that an error is about, and the table's column if it names one. */
export function copyPlace(error: SqlError): { line: number; column: string | null } | null {
  const place = /^COPY .*?, line (\d+)(?:, column (.*?): )?/m.exec(error.where ?? '');
  return place === null ? null : { line: Number(place[1]), column: place[2] ?? error.column ?? null };
}

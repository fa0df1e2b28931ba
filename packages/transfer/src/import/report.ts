import { countOf } from './survey.js';

export interface ImportReport {
  /** The table's name as SQL. */
  table: string;
  rowCount: number;
  /** The columns of the table, if the import created it. */
  createdColumns: { name: string; type: string }[] | null;
  /** Sentences about what was detected. They quote the file, so escape them for a terminal. */
  findings: string[];
}

/** The lines to show a user. */
export function describeImport({ table, rowCount, createdColumns, findings }: ImportReport): string[] {
  const columns = createdColumns?.map(({ name, type }) => `${name} ${type}`).join(', ');
  const creation = columns === undefined ? [] : [`Created table ${table} (${columns}).`];
  return [...findings, ...creation, `Imported ${countOf(rowCount, 'row')} into ${table}.`];
}

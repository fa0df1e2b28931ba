export const MODES = ['table', 'record', 'csv', 'tsv', 'json', 'jsonl', 'markdown'] as const;

export type Mode = (typeof MODES)[number];

export interface Settings {
  mode: Mode;
  /** Whether each statement's time is shown. */
  timer: boolean;
  /** Whether CSV is written without the guard against spreadsheet formulas. */
  raw: boolean;
}

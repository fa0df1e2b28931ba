import { extname } from 'node:path';

export type FileFormat = 'csv' | 'tsv' | 'json' | 'jsonl';

const FORMAT_BY_EXTENSION = new Map<string, FileFormat>([
  ['.csv', 'csv'],
  ['.tsv', 'tsv'],
  ['.tab', 'tsv'],
  ['.json', 'json'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
]);

export function formatOfPath(path: string): FileFormat | null {
  return FORMAT_BY_EXTENSION.get(extname(path).toLowerCase()) ?? null;
}

import type { Progress } from '@minisql/transfer';

const PROGRESS_BAR_WIDTH = 24;

export function formatNumber(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatRowCount(count: number): string {
  return `${formatNumber(count)} ${count === 1 ? 'row' : 'rows'}`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 10) return `${milliseconds.toFixed(1)} ms`;
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  const seconds = milliseconds / 1000;
  return seconds < 60
    ? `${seconds.toFixed(1)} s`
    : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

/** A bar where the size is known, and otherwise the amount read so far. */
export function formatProgress({ bytes, totalBytes }: Progress): string {
  const megabytes = `${(bytes / 1e6).toFixed(1)} MB`;
  if (totalBytes === null || totalBytes === 0) return megabytes;
  const share = Math.min(1, bytes / totalBytes);
  const bar = '█'.repeat(Math.round(share * PROGRESS_BAR_WIDTH)).padEnd(PROGRESS_BAR_WIDTH, '░');
  return `${bar} ${Math.floor(share * 100)}% · ${megabytes}`;
}

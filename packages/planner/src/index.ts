export { SqlError } from '@minisql/errors';
export { type Analysis, type AnalyzeOptions, analyze, type Warning } from './analyze/analyze.js';
export type { StatementAnalysis } from './analyze/describe.js';
export type { Metadata } from './analyze/metadata.js';

export { SqlError } from '@minisql/errors';
export type { Analysis, StatementAnalysis, Warning } from './analyze/analysis.js';
export { type AnalyzeOptions, analyze } from './analyze/analyze.js';
export type { Metadata } from './analyze/schema/metadata.js';
export { type Queryable, readMetadata } from './analyze/schema/read-metadata.js';

export { type ExportOptions, exportQuery, replaceFile } from './export/export-query.js';
export { type FormatOptions, formatRows, type TextRow } from './export/format-rows.js';
export type { FileFormat } from './file-format.js';
export { importFile } from './import/import-file.js';
export type { ImportOptions } from './import/options.js';
export { describeImport, type ImportReport } from './import/report.js';
export type { Progress, Source } from './input/source.js';
export { runScript, type ScriptOptions } from './script/run-script.js';
export { ScriptError } from './script/script-error.js';

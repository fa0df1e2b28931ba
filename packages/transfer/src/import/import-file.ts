/**
 * An import reads its file twice. The survey sees every value, so that types and notations rest on
 * the whole file and not on a sample. The load then respells what SQL would not read, and runs COPY.
 */
import type { Connection } from '@minisql/protocol';
import { type FileFormat, formatOfPath } from '../file-format.js';
import { EncodingError, readText, UTF_8 } from '../input/decode.js';
import { type Progress, type Source, sourceName } from '../input/source.js';
import { encodingFromHead, looksLikeWindows1252, rereadable } from './input.js';
import { surveyJson } from './json/survey-json.js';
import { load } from './load.js';
import { tableName } from './names.js';
import { checkOptions, type ImportOptions } from './options.js';
import type { ImportReport } from './report.js';
import { RowError } from './row-error.js';
import type { Survey } from './survey.js';
import { Target } from './target.js';

/** Roughly how much of an import's time the survey takes. */
const SURVEY_SHARE = 0.2;
const WINDOWS_1252 = 'Windows-1252';

async function formatOfText(text: AsyncIterable<string>): Promise<FileFormat> {
  let head = '';
  for await (const chunk of text) {
    head += chunk.replace(/\s/g, '');
    if (head.length >= 2) break;
  }
  return /^(?:\[[{\]]|\{["}])/.test(head) ? 'json' : 'csv';
}

class ImportRun {
  private readonly source: Source;
  private readonly size: number;
  private readonly options: ImportOptions;
  private encoding = UTF_8;
  private isEncodingGuessed = false;

  constructor(source: Source, size: number, options: ImportOptions) {
    this.source = source;
    this.size = size;
    this.options = options;
  }

  async run(connection: Connection): Promise<ImportReport> {
    const target = await Target.find(connection, tableName(this.options.table, sourceName(this.source)));
    const survey = await this.surveyInLikelyEncoding(target);
    const rowCount = await load(connection, target, survey, this.read(SURVEY_SHARE, 1));
    const advice = this.isEncodingGuessed ? ', a guess since it is not UTF-8 (--encoding names another)' : '';
    const encoding = this.encoding === UTF_8 ? [] : [`The file was read as ${this.encoding}${advice}.`];
    return {
      table: target.table,
      rowCount,
      createdColumns: target.fields === null ? [...survey.columns] : null,
      findings: [...encoding, ...survey.findings],
    };
  }

  private async surveyInLikelyEncoding(target: Target): Promise<Survey> {
    const known = (await encodingFromHead(this.source)) ?? this.options.encoding;
    this.encoding = known ?? UTF_8;
    try {
      return await this.survey(target);
    } catch (error) {
      const mayGuess = error instanceof EncodingError && known === undefined;
      if (!mayGuess || !(await looksLikeWindows1252(this.source))) throw error;
      this.encoding = WINDOWS_1252;
      this.isEncodingGuessed = true;
      return this.survey(target);
    }
  }

  private async survey(target: Target): Promise<Survey> {
    const format =
      this.options.format ?? formatOfPath(sourceName(this.source)) ?? (await formatOfText(this.read(0, 0)));
    const text = this.read(0, SURVEY_SHARE);
    if (format === 'json' || format === 'jsonl') return surveyJson(text, target, this.options);
    // Loaded late, so that running a script does not pay for the CSV parser.
    const { surveyCsv } = await import('./csv/survey-csv.js');
    return surveyCsv(text, target, { ...this.options, format });
  }

  /** One pass over the file, which takes the progress from one fraction of its size to another. */
  private read(from: number, to: number): AsyncIterable<string> {
    const { signal, onProgress } = this.options;
    const report = ({ bytes }: Progress): void =>
      onProgress?.({ bytes: Math.round(from * this.size + (to - from) * bytes), totalBytes: this.size });
    return readText(this.source, { encoding: this.encoding, signal, onProgress: report });
  }
}

/** Imports CSV, TSV, JSON or JSON Lines into a table, which is created if need be. On an error nothing changes. */
export async function importFile(
  connection: Connection,
  source: Source,
  options: ImportOptions = {},
): Promise<ImportReport> {
  checkOptions(options);
  const input = await rereadable(source, options.signal);
  try {
    return await new ImportRun(input.source, input.size, options).run(connection);
  } catch (error) {
    throw error instanceof RowError ? error.inFile(sourceName(source)) : error;
  }
}

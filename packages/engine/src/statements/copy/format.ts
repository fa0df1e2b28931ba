/** The options of COPY. */
import { invalidParameter, notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Copy, Option } from '@minisql/parser';
import type { Session } from '../../session/session.js';
import { flagOf, optionError, textOf } from '../options.js';

export interface CopyFormat {
  readonly isBinary: boolean;
  readonly isCsv: boolean;
  readonly delimiter: string;
  readonly nullText: string;
  readonly header: boolean | 'match';
  readonly quote: string;
  readonly escape: string;
  /** By the position of the column. */
  readonly forceQuote: readonly boolean[];
  readonly forceNotNull: readonly boolean[];
  readonly forceNull: readonly boolean[];
}

const CSV_OPTIONS = ['quote', 'escape', 'force_quote', 'force_not_null', 'force_null'];
const OPTIONS = ['format', 'delimiter', 'null', 'header', 'encoding', 'freeze', ...CSV_OPTIONS];

const refused = (message: string): SqlError => new SqlError(SqlState.featureNotSupported, message);

function optionsByName({ options }: Copy): Map<string, Option> {
  const byName = new Map<string, Option>();
  for (const option of options) {
    if (!OPTIONS.includes(option.name)) throw optionError(option, `option "${option.name}" not recognized`);
    if (byName.has(option.name)) throw optionError(option, 'conflicting or redundant options');
    byName.set(option.name, option);
  }
  return byName;
}

function columnFlags(option: Option | undefined, names: readonly string[], isAllowed: boolean): boolean[] {
  if (option === undefined) return names.map(() => false);
  if (!isAllowed) throw refused(`COPY ${option.name.toUpperCase()} cannot be used in this direction`);
  const { value } = option;
  if (value === '*' && option.name === 'force_quote') return names.map(() => true);
  if (value === null || typeof value === 'string')
    throw invalidParameter(`argument to option "${option.name}" must be a list of column names`);
  const unknown = value.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new SqlError(
      SqlState.invalidColumnReference,
      `${option.name.toUpperCase()} column "${unknown}" not referenced by COPY`,
    );
  }
  return names.map((name) => value.includes(name));
}

function headerOf(option: Option | undefined, isReading: boolean): CopyFormat['header'] {
  if (option === undefined) return false;
  if (String(option.value).toLowerCase() !== 'match') return flagOf(option);
  if (!isReading) throw refused('cannot use "match" with HEADER in COPY TO');
  return 'match';
}

function checkCharacters({ isCsv, delimiter, nullText, quote, escape: escapeMark }: CopyFormat): void {
  for (const [name, mark] of Object.entries({ delimiter, quote, escape: escapeMark })) {
    if (mark.length !== 1 || mark > '\x7f') throw refused(`COPY ${name} must be a single one-byte character`);
  }
  if (/[\r\n]/.test(delimiter)) throw invalidParameter('COPY delimiter cannot be newline or carriage return');
  if (/[\r\n]/.test(nullText))
    throw invalidParameter('COPY null representation cannot use newline or carriage return');
  if (!isCsv && /[\\.a-z0-9]/.test(delimiter))
    throw invalidParameter(`COPY delimiter cannot be "${delimiter}"`);
  if (isCsv && delimiter === quote) throw invalidParameter('COPY delimiter and quote must be different');
  if (nullText.includes(delimiter)) throw refused('COPY delimiter must not appear in the NULL specification');
  if (isCsv && nullText.includes(quote))
    throw refused('CSV quote character must not appear in the NULL specification');
}

function checkBinaryOptions(options: ReadonlyMap<string, Option>, { header }: CopyFormat): void {
  const misplaced = ['delimiter', 'null'].find((name) => options.has(name));
  if (misplaced)
    throw new SqlError(SqlState.syntaxError, `cannot specify ${misplaced.toUpperCase()} in BINARY mode`);
  if (header) throw refused('cannot specify HEADER in BINARY mode');
}

export function formatOf(statement: Copy, columnNames: readonly string[]): CopyFormat {
  const options = optionsByName(statement);
  const text = (name: string, usual: string): string => {
    const option = options.get(name);
    return option ? textOf(option) : usual;
  };
  const name = text('format', 'text');
  if (name !== 'text' && name !== 'csv' && name !== 'binary')
    throw invalidParameter(`COPY format "${name}" not recognized`);
  if (!/^(utf-?8|unicode)$/i.test(text('encoding', 'utf8')))
    throw notSupported('COPY in an encoding other than UTF-8');
  const isCsv = name === 'csv';
  const misplaced = isCsv ? undefined : CSV_OPTIONS.find((each) => options.has(each));
  if (misplaced) throw refused(`COPY ${misplaced.replaceAll('_', ' ')} available only in CSV mode`);
  const isReading = statement.direction === 'from';
  const format: CopyFormat = {
    isBinary: name === 'binary',
    isCsv,
    delimiter: text('delimiter', isCsv ? ',' : '\t'),
    nullText: text('null', isCsv ? '' : '\\N'),
    header: headerOf(options.get('header'), isReading),
    quote: text('quote', '"'),
    escape: text('escape', text('quote', '"')),
    forceQuote: columnFlags(options.get('force_quote'), columnNames, !isReading),
    forceNotNull: columnFlags(options.get('force_not_null'), columnNames, isReading),
    forceNull: columnFlags(options.get('force_null'), columnNames, isReading),
  };
  if (format.isBinary) checkBinaryOptions(options, format);
  checkCharacters(format);
  return format;
}

export function checkFileAccess(session: Session): void {
  if (!session.isRemote) return;
  throw new SqlError(SqlState.insufficientPrivilege, "a client cannot COPY to or from a server's file", {
    hint: "COPY with STDIN or STDOUT, or psql's \\copy, uses the client's files.",
  });
}

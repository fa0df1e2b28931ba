import { SqlError, SqlState } from '@minisql/errors';
import { JSON_TYPE, JSONB } from '@minisql/types';
import { csvCell } from '../../export/csv-cell.js';
import { possibleNotations } from '../notations/index.js';
import { BOOLEANS, type Notation } from '../notations/notation.js';
import { JSON_NUMBERS } from '../notations/numbers.js';
import type { ImportOptions } from '../options.js';
import { type Profile, settleProfiles } from '../profile.js';
import { RowError } from '../row-error.js';
import type { CopyLines, Survey } from '../survey.js';
import type { Target } from '../target.js';
import { type JsonObject, readObjects, unquote } from './objects.js';

type Kind = 'string' | 'number' | 'boolean' | 'nested';

function kindOf(source: string): Kind {
  if (source[0] === '"') return 'string';
  if (source[0] === '{' || source[0] === '[') return 'nested';
  return source === 'true' || source === 'false' ? 'boolean' : 'number';
}

/** An array of SQL differs from one of JSON in its brackets and in the escapes of its strings. */
function arrayLiteral(source: string): string {
  return source.replace(/"(?:[^"\\]|\\.)*"|[[\]]/g, (token) => {
    if (token.length === 1) return token === '[' ? '{' : '}';
    return `"${unquote(token).replace(/["\\]/g, '\\$&')}"`;
  });
}

/** The values of one key. Each kind of JSON value has its own profile, since "1" is not a number. */
class JsonColumn {
  readonly name: string;
  readonly profiles = new Map<Kind, Profile>();
  private readonly target: Target;
  private readonly notations: readonly Notation[];
  private readonly holds: 'json' | 'array' | 'other';

  constructor(name: string, target: Target, notations: readonly Notation[]) {
    this.name = name;
    this.target = target;
    this.notations = notations;
    const type = target.typeOf(name);
    if (type === JSON_TYPE || type === JSONB) this.holds = 'json';
    else this.holds = type?.element === undefined ? 'other' : 'array';
  }

  get type(): string {
    if (this.isNewJsonb) return 'jsonb';
    return this.profiles.size === 1 ? [...this.profiles.values()][0].type : 'text';
  }

  /** The profiles that decide how values are read. In a new column of mixed kinds, none does. */
  get activeProfiles(): Profile[] {
    return this.isMixed ? [] : [...this.profiles.values()];
  }

  get findings(): string[] {
    if (!this.isMixed || this.isNewJsonb || this.notations.length === 0)
      return this.activeProfiles.flatMap((profile) => profile.findings);
    return [`Column "${this.name}" is text, because it has ${[...this.profiles.keys()].join('s and ')}s.`];
  }

  observe(source: string, line: number): void {
    const kind = kindOf(source);
    const profile = this.profiles.get(kind) ?? this.target.profile(this.name, this.notationsOf(kind));
    this.profiles.set(kind, profile);
    const text = kind === 'string' ? unquote(source) : source;
    if (source.includes('\\u') && /[\0\p{Surrogate}]/u.test(text)) {
      const culprit = text.includes('\0') ? '\\u0000' : 'half of a surrogate pair';
      const message = `the string has ${culprit}, which text cannot hold`;
      throw new RowError(SqlState.characterNotInRepertoire, message, { line, column: this.name });
    }
    profile.observe(text, line);
  }

  convert(source: string): string | null {
    if (this.holds === 'json' || this.isNewJsonb) return source;
    if (this.holds === 'array' && source[0] === '[') return arrayLiteral(source);
    if (source[0] !== '"') return source;
    const profile = this.isMixed ? undefined : this.profiles.get('string');
    return profile === undefined ? unquote(source) : profile.convert(unquote(source));
  }

  private get isMixed(): boolean {
    return this.target.fields === null && this.profiles.size > 1;
  }

  private get isNewJsonb(): boolean {
    return this.target.fields === null && this.notations.length > 0 && this.profiles.has('nested');
  }

  private notationsOf(kind: Kind): readonly Notation[] {
    if (kind === 'nested' || this.notations.length === 0) return [];
    if (kind !== 'string') return [kind === 'number' ? JSON_NUMBERS : BOOLEANS];
    if (this.target.fields !== null) return this.notations;
    return this.notations.filter(({ family }) => family !== 'number' && family !== 'boolean');
  }
}

export async function surveyJson(
  text: AsyncIterable<string>,
  target: Target,
  options: ImportOptions,
): Promise<Survey> {
  const notations = options.inferTypes === false ? [] : possibleNotations(options);
  const columnByKey = new Map<string, JsonColumn>();

  function addColumn(key: string, line: number): JsonColumn {
    const taken = [...columnByKey.values()].map(({ name }) => name);
    const column = new JsonColumn(target.nextColumnName(key, taken, line), target, notations);
    columnByKey.set(key, column);
    return column;
  }

  for await (const objects of readObjects(text)) {
    for (const { members, line } of objects) {
      for (const [key, source] of members) {
        const column = columnByKey.get(key) ?? addColumn(key, line);
        if (source !== 'null') column.observe(source, line);
      }
    }
  }
  if (columnByKey.size === 0)
    throw new SqlError(SqlState.badCopyFileFormat, 'the file to import has no values');
  const columns = [...columnByKey];
  const profiles = columns.flatMap(([, column]) => column.activeProfiles);
  settleProfiles(profiles, null);

  function copyLine({ members, line }: JsonObject): CopyLines {
    const values = columns.map(([key, column]) => {
      const source = members.get(key) ?? 'null';
      return csvCell(source === 'null' ? null : column.convert(source));
    });
    return { text: `${values.join(',')}\n`, line };
  }

  return {
    columns: columns.map(([, { name, type }]) => ({ name, type })),
    findings: columns.flatMap(([, column]) => column.findings),
    copyDelimiter: ',',
    isQuotedEmptyNull: false,
    async *copyLines(again) {
      for await (const objects of readObjects(again)) yield objects.map(copyLine);
    },
  };
}

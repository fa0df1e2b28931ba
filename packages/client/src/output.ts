import {
  type Completion,
  type Field,
  objectShaper,
  type QueryOptions,
  type ServerMessageOf,
  travelsAsJsonText,
  valueFromWire,
} from '@minisql/protocol';

type Output = ServerMessageOf<'rows' | 'result' | 'done'>;

export function completionOf({ tag, rowCount }: ServerMessageOf<'result' | 'done'>): Completion {
  const text = tag ?? '';
  const wordEnd = text.indexOf(' ');
  return { command: wordEnd < 0 ? text : text.slice(0, wordEnd), tag: text, rowCount: rowCount ?? null };
}

/** Turns the messages of one result into the rows that the caller asked for. */
export class RowDecoder {
  fields: Field[] = [];
  #isJson: boolean[] = [];
  #shape: ((values: readonly unknown[]) => unknown) | null = null;

  constructor(private readonly options: QueryOptions | undefined) {}

  /** Appends the message's rows to `into`, and gives that. */
  decode({ fields, rows }: Output, into: unknown[]): unknown[] {
    if (fields) this.#setFields(fields);
    const isJson = this.#isJson;
    for (const row of rows ?? []) {
      for (let index = 0; index < row.length; index++) {
        const value = row[index];
        if (typeof value === 'object') row[index] = valueFromWire(value);
        else if (isJson[index]) row[index] = JSON.parse(String(value));
      }
      into.push(this.#shape === null ? row : this.#shape(row));
    }
    return into;
  }

  #setFields(fields: Field[]): void {
    const isText = this.options?.format === 'text';
    this.fields = fields;
    this.#isJson = fields.map(({ dataTypeID }) => !isText && travelsAsJsonText(dataTypeID));
    this.#shape = this.options?.rowMode === 'array' ? null : objectShaper(fields);
  }
}

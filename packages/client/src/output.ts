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

/** What reading a result's rows needs to know of its fields. */
interface Layout {
  readonly fields: readonly Field[];
  readonly isJson: readonly boolean[];
  readonly shape: (values: readonly unknown[]) => unknown;
}

const RECENT_LAYOUTS = 16;

/** A program runs the same few queries over and over, and making a layout costs more than reading a row. */
const recentLayouts: Layout[] = [];

function areEqual(left: readonly Field[], right: readonly Field[]): boolean {
  const isEqualAt = ({ name, dataTypeID }: Field, index: number): boolean =>
    name === right[index].name && dataTypeID === right[index].dataTypeID;
  return left.length === right.length && left.every(isEqualAt);
}

function layoutOf(fields: readonly Field[]): Layout {
  const known = recentLayouts.find((layout) => areEqual(layout.fields, fields));
  if (known) return known;
  const layout = {
    fields: fields.map((field) => ({ ...field })),
    isJson: fields.map(({ dataTypeID }) => travelsAsJsonText(dataTypeID)),
    shape: objectShaper(fields),
  };
  if (recentLayouts.unshift(layout) > RECENT_LAYOUTS) recentLayouts.pop();
  return layout;
}

/** Turns the messages of one result into the rows that the caller asked for. */
export class RowDecoder {
  fields: Field[] = [];
  #layout: Layout | null = null;
  readonly #isText: boolean;
  readonly #givesArrays: boolean;

  constructor(options: QueryOptions | undefined) {
    this.#isText = options?.format === 'text';
    this.#givesArrays = options?.rowMode === 'array';
  }

  /** Appends the message's rows to `into`, and gives that. */
  decode({ fields, rows }: Output, into: unknown[]): unknown[] {
    if (fields) this.fields = fields;
    if (!rows?.length) return into;
    this.#layout ??= layoutOf(this.fields);
    const { isJson, shape } = this.#layout;
    for (const row of rows) {
      for (let index = 0; !this.#isText && index < row.length; index++) {
        const value = row[index];
        if (typeof value === 'object') row[index] = valueFromWire(value);
        else if (isJson[index]) row[index] = JSON.parse(String(value));
      }
      into.push(this.#givesArrays ? row : shape(row));
    }
    return into;
  }
}

/** Turns a statement's rows into what a program is given. */
import { type Field, objectShaper, type QueryOptions, type Result } from '@minisql/protocol';
import { baseType, type SqlType, type Value, type ValueContext } from '@minisql/types';
import type { Outcome, ResultColumn } from '../statements/outcome.js';

type Shaper = (values: readonly unknown[]) => Record<string, unknown>;

/** Compiling costs as much as it saves on this many rows. */
const ROWS_BEFORE_COMPILING = 200;

/** Each property gets a line of its own, and so a cache of its own in V8. The names stay values. */
function compiledShaper(fields: readonly Field[]): Shaper {
  const template = Object.fromEntries(fields.map(({ name }) => [name, null]));
  const assignments = fields.map((_, index) => `row[name${index}] = values[${index}];`);
  const body = `return (values) => { const row = { ...template }; ${assignments.join(' ')} return row; };`;
  const link = new Function('template', ...fields.map((_, index) => `name${index}`), body);
  return link(template, ...fields.map(({ name }) => name));
}

class ResultShape {
  readonly #fields: readonly Field[];
  /** The positions of the columns whose values are not JavaScript's own. */
  readonly #converted: readonly number[];
  readonly #types: readonly SqlType[];
  #shaper: Shaper | null = null;
  #shapedCount = 0;

  constructor(columns: readonly ResultColumn[]) {
    this.#fields = columns.map(({ name, type }) => Object.freeze({ name, dataTypeID: baseType(type).oid }));
    this.#types = columns.map(({ type }) => type);
    this.#converted = this.#types.flatMap((type, position) => (type.toJs ? position : []));
  }

  get fields(): Field[] {
    return this.#fields.slice();
  }

  /** Reuses the arrays that it is given. */
  convert(rows: Value[][], options: QueryOptions | undefined, context: ValueContext): unknown[] {
    if (options?.format === 'text') this.#print(rows, context);
    else for (const position of this.#converted) this.#toJs(rows, position, context);
    if (options?.rowMode === 'array' || rows.length === 0) return rows;
    const shape = this.#shaperFor(rows.length);
    const objects: unknown[] = rows;
    for (let index = 0; index < rows.length; index++) objects[index] = shape(rows[index]);
    return objects;
  }

  #shaperFor(rowCount: number): Shaper {
    if (this.#shapedCount < ROWS_BEFORE_COMPILING) {
      this.#shapedCount += rowCount;
      if (this.#shapedCount >= ROWS_BEFORE_COMPILING) this.#shaper = compiledShaper(this.#fields);
    }
    this.#shaper ??= objectShaper(this.#fields);
    return this.#shaper;
  }

  #toJs(rows: unknown[][], position: number, context: ValueContext): void {
    const type = this.#types[position];
    for (const row of rows) {
      const value = row[position] as Value;
      if (value !== null) row[position] = type.toJs?.(value, context);
    }
  }

  #print(rows: Value[][], context: ValueContext): void {
    const types = this.#types;
    for (const row of rows) {
      for (let position = 0; position < types.length; position++) {
        const value = row[position];
        if (value !== null) row[position] = types[position].format(value, context);
      }
    }
  }
}

const shapes = new WeakMap<readonly ResultColumn[], ResultShape>();

export function shapeOf(columns: readonly ResultColumn[]): ResultShape {
  let shape = shapes.get(columns);
  if (shape === undefined) {
    shape = new ResultShape(columns);
    shapes.set(columns, shape);
  }
  return shape;
}

export function resultOf(
  { columns, rows, command, tag, rowCount }: Outcome,
  options: QueryOptions | undefined,
  context: ValueContext,
): Result<unknown> {
  if (columns === null) return { rows, fields: [], command, tag, rowCount };
  const shape = shapeOf(columns);
  return { rows: shape.convert(rows, options, context), fields: shape.fields, command, tag, rowCount };
}

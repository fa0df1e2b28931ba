import {
  baseType,
  type Datum,
  INT2,
  INT4,
  INT8,
  type SqlType,
  type ValueContext,
  valueToBinary,
} from '@minisql/types';
import { type Format, formatAt } from '../frontend/messages.js';
import type { OutputBuffer } from './output-buffer.js';

export interface Column {
  readonly name: string;
  readonly type: SqlType;
  readonly modifier: number;
  /** The table, and the number of its column, that this is a plain copy of. */
  readonly origin?: Readonly<{ oid: number; number: number }>;
}

/** Writes one column's values, without their length. */
export type ValueWriter = (output: OutputBuffer, value: Datum) => void;

const MAX_INT32 = 0x7fffffff;

function writeInteger(output: OutputBuffer, value: Datum): void {
  if (typeof value === 'number' && value >= 0 && value <= MAX_INT32) output.digits(value);
  else output.text(String(value));
}

function valueWriter(type: SqlType, format: Format, context: ValueContext): ValueWriter {
  if (format === 'binary') return (output, value) => output.bytes(valueToBinary(type, value, context));
  if (type === INT4 || type === INT8 || type === INT2) return writeInteger;
  return (output, value) => output.text(type.format(value, context));
}

export function valueWriters(
  columns: readonly Column[],
  formats: readonly Format[],
  context: ValueContext,
): ValueWriter[] {
  return columns.map(({ type }, index) => valueWriter(baseType(type), formatAt(formats, index), context));
}

/** The templates of `format()`, whose specifiers are `%[position$][-][width]type`. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { codePointLength, INT4 } from '@minisql/types';
import type { FunctionContext } from '../context.js';
import { repeat } from './editing.js';
import { quoteNullable } from './printing.js';
import { TextBuilder } from './text-builder.js';

/** `%%`, or `%[position$][-][width | *[position$]]type`. */
const SPECIFIER = /%%|%(?:(\d+)\$)?(-*)(?:(\d+)|(\*)(?:(\d+)(\$?))?)?(.?)/gsu;
const MAX_NUMBER = 2 ** 31 - 1;

function inRange(value: number): number {
  if (Math.abs(value) <= MAX_NUMBER) return value;
  throw new SqlError(SqlState.numericValueOutOfRange, 'number is out of range');
}

function readPosition(digits: string | undefined): number | undefined {
  if (digits === undefined) return undefined;
  if (Number(digits) === 0)
    throw invalidParameter('format specifies argument 0, but arguments are numbered from 1');
  return inRange(Number(digits));
}

function checkType(type: string): void {
  const hint = 'For a single "%" use "%%".';
  if (type === '') throw invalidParameter('unterminated format() type specifier', hint);
  if (!'sIL'.includes(type)) throw invalidParameter(`unrecognized format() type specifier "${type}"`, hint);
}

function convert(type: string, argument: string | null, context: FunctionContext): string {
  if (type === 's') return argument ?? '';
  if (type === 'L') return quoteNullable(argument);
  if (argument !== null) return context.quoteIdentifier(argument);
  throw new SqlError(SqlState.nullValueNotAllowed, 'null values cannot be formatted as an SQL identifier');
}

export function fillTemplate(
  template: string,
  args: readonly (string | null)[],
  context: FunctionContext,
): string {
  let lastPosition = 0;
  const take = (position: number = lastPosition + 1): string | null => {
    if (position > args.length) throw invalidParameter('too few arguments for format()');
    lastPosition = position;
    return args[position - 1];
  };
  const result = new TextBuilder();
  let copied = 0;
  for (const match of template.matchAll(SPECIFIER)) {
    const [written, positionDigits, minus, widthDigits, star, widthPositionDigits, dollar, type] = match;
    result.add(template.slice(copied, match.index));
    copied = match.index + written.length;
    if (written === '%%') {
      result.add('%');
      continue;
    }
    const position = readPosition(positionDigits);
    if (dollar === '') throw invalidParameter('width argument position must be ended by "$"');
    checkType(type);
    const widthText = star === undefined ? widthDigits : take(readPosition(widthPositionDigits));
    const width = inRange(INT4.parse(widthText ?? '0', context));
    const text = convert(type, take(position), context);
    const padding = repeat(' ', Math.abs(width) - codePointLength(text));
    result.add(minus !== '' || width < 0 ? text + padding : padding + text);
  }
  return result.add(template.slice(copied)).text();
}

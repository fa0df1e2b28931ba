import { SqlError, SqlState } from '@minisql/errors';

/** `order` is a month or day out of range, which another DateStyle might have read. */
type FaultKind = 'syntax' | 'field' | 'order' | 'offset';

/** What is wrong with a text, thrown by code that does not know the whole text or its type. */
export class InputFault extends Error {
  constructor(readonly kind: FaultKind) {
    super(kind);
  }
}

export function expectSyntax(condition: unknown): asserts condition {
  if (!condition) throw new InputFault('syntax');
}

export function expectInRange(condition: boolean, kind: FaultKind = 'field'): void {
  if (!condition) throw new InputFault(kind);
}

/** Runs a reader, and reports its fault as PostgreSQL does. */
export function reportingFaults<Result>(typeName: string, text: string, read: () => Result): Result {
  try {
    return read();
  } catch (fault) {
    if (!(fault instanceof InputFault)) throw fault;
    if (fault.kind === 'syntax') {
      throw new SqlError(
        SqlState.invalidDatetimeFormat,
        `invalid input syntax for type ${typeName}: "${text}"`,
      );
    }
    if (fault.kind === 'offset') {
      throw new SqlError(
        SqlState.invalidTimeZoneDisplacementValue,
        `time zone displacement out of range: "${text}"`,
      );
    }
    if (typeName === 'interval') {
      throw new SqlError(SqlState.intervalFieldOverflow, `interval field value out of range: "${text}"`);
    }
    throw new SqlError(SqlState.datetimeFieldOverflow, `date/time field value out of range: "${text}"`, {
      hint: fault.kind === 'order' ? 'Perhaps you need a different "datestyle" setting.' : undefined,
    });
  }
}

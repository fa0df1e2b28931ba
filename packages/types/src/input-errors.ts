import { SqlError, SqlState } from '@minisql/errors';

export function invalidInput(typeName: string, text: string): SqlError {
  return new SqlError(
    SqlState.invalidTextRepresentation,
    `invalid input syntax for type ${typeName}: "${text}"`,
  );
}

export function invalidBinary(typeName: string): SqlError {
  return new SqlError(
    SqlState.invalidBinaryRepresentation,
    `incorrect binary data format for type ${typeName}`,
  );
}

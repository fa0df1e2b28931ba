import { SqlError, type SqlErrorFields } from '@minisql/errors';

/** A fault at a place in the imported file. Its message gets the place once the file's name is at hand. */
export class RowError extends SqlError {
  constructor(code: string, message: string, fields: SqlErrorFields & { line: number }) {
    super(code, message, fields);
  }

  inFile(fileName: string): SqlError {
    const column = this.column === undefined ? '' : `, column "${this.column}"`;
    return new SqlError(this.code, `${fileName}, line ${this.line}${column}: ${this.message}`, { ...this });
  }
}

const LONGEST_EXCERPT = 40;

export function excerpt(text: string): string {
  return JSON.stringify(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}...` : text);
}

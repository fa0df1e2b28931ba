import { isCompleteStatement } from '@minisql/lexer';
import { isCommand } from '../shell/statements.js';

const COPY_START = /(?:^|;)\s*copy\b[^;]*\bfrom\s+stdin\b[^;]*;\s*$/i;
const COPY_END = '\\.';

/** Whether Enter runs `input`: no statement is open, and no block of COPY data. Commands end with their line. */
export function isReadyToRun(input: string): boolean {
  let sql = '';
  let isInCopyData = false;
  for (const line of input.split('\n')) {
    if (isInCopyData) {
      isInCopyData = line !== COPY_END;
    } else if (isCommand(line) && isCompleteStatement(sql)) {
      sql = '';
    } else {
      sql += `${line}\n`;
      isInCopyData = /\bstdin\b/i.test(line) && COPY_START.test(sql) && isCompleteStatement(sql);
      if (isInCopyData) sql = '';
    }
  }
  return !isInCopyData && isCompleteStatement(sql);
}

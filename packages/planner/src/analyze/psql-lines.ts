import { nextStatement, Scanner, tokenize } from '@minisql/lexer';

const END_OF_DATA = /^\\\.\r?$/gm;

function readsStandardInput(statement: string): boolean {
  if (!/^copy\b/i.test(statement)) return false;
  return tokenize(statement, { tolerant: true }).some(
    (token, index, tokens) => token.symbol === 'from' && tokens.at(index + 1)?.value === 'stdin',
  );
}

function endOfLine(script: string, offset: number): number {
  const lineBreak = script.indexOf('\n', offset);
  return lineBreak < 0 ? script.length : lineBreak;
}

function endOfData(script: string, offset: number): number {
  END_OF_DATA.lastIndex = offset;
  return END_OF_DATA.test(script) ? END_OF_DATA.lastIndex : offset;
}

function startOfCode(script: string, offset: number): number {
  const scanner = new Scanner(script, offset);
  let token = scanner.next();
  while (token.kind === 'comment') token = scanner.next();
  return token.start;
}

/**
 * Blanks what a dump holds besides SQL: backslash commands, and the rows between COPY FROM STDIN and `\.`.
 * Every other character keeps its offset.
 */
export function withoutPsqlLines(script: string): string {
  if (!script.includes('\\')) return script;
  let sql = '';
  const blankTo = (end: number): void => {
    sql += script.slice(sql.length, end).replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
  };
  while (sql.length < script.length) {
    const start = startOfCode(script, sql.length);
    sql += script.slice(sql.length, start);
    if (script[start] === '\\') {
      blankTo(endOfLine(script, start));
      continue;
    }
    const statement = nextStatement(script, start);
    sql += script.slice(start, statement?.next);
    if (statement && readsStandardInput(statement.text)) blankTo(endOfData(script, statement.next));
  }
  return sql;
}

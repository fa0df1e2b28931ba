/** Finds where statements end without parsing them: at a semicolon outside parentheses and BEGIN ATOMIC. */
import { Scanner } from './scanner.js';
import type { Token } from './token.js';

export interface ScriptStatement {
  /** From the first token to the last, without the semicolon and the comments around them. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** A semicolon ends the statement. Only the last one of a script can lack it. */
  readonly terminated: boolean;
  /** The offset just after the semicolon, or the script's length. */
  readonly next: number;
}

/** How a token changes the number of open blocks. Inside a body, CASE counts because it too has an END. */
function blockChange(token: Token, previous: Token, openBlocks: number): number {
  if (token.symbol === 'atomic' && previous.symbol === 'begin') return 1;
  if (openBlocks === 0 || previous.symbol === '.' || previous.symbol === 'as') return 0;
  if (token.symbol === 'case') return 1;
  return token.symbol === 'end' ? -1 : 0;
}

/** The first statement at or after `offset`, or null if only comments and semicolons are left. */
export function nextStatement(script: string, offset = 0): ScriptStatement | null {
  const scanner = new Scanner(script, offset);
  let first = scanner.next();
  while (first.kind === 'comment' || first.symbol === ';') first = scanner.next();
  if (first.kind === 'end') return null;
  let openParentheses = 0;
  let openBlocks = 0;
  let last = first;
  for (let token = first; ; token = scanner.next()) {
    if (token.kind === 'comment') continue;
    const terminated = token.symbol === ';' && openParentheses === 0 && openBlocks === 0;
    if (terminated || token.kind === 'end') {
      const text = script.slice(first.start, last.end);
      return { text, start: first.start, end: last.end, terminated, next: token.end };
    }
    if (token.symbol === '(') openParentheses++;
    else if (token.symbol === ')') openParentheses = Math.max(0, openParentheses - 1);
    else if (first.symbol === 'create' && openParentheses === 0)
      openBlocks += blockChange(token, last, openBlocks);
    last = token;
  }
}

/** The statements of a script. It never throws: bad text stays in its statement, for the parser to report. */
export function splitStatements(script: string): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  for (let found = nextStatement(script); found !== null; found = nextStatement(script, found.next)) {
    statements.push(found);
  }
  return statements;
}

/** Whether an editor should run `text` now: it leaves no statement, quote or comment open. */
export function isCompleteStatement(text: string): boolean {
  return splitStatements(text).at(-1)?.terminated ?? true;
}

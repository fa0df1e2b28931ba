export function countOccurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function countLineBreaks(text: string): number {
  return countOccurrences(text, '\n');
}

/**
 * Turns the line breaks of a text into LF, if they are of a kind in `kinds`. The first one decides,
 * so that a CR inside a value of a file with LF line breaks is kept.
 */
export async function* withLineFeeds(
  chunks: AsyncIterable<string>,
  kinds: readonly ('\r\n' | '\r')[],
): AsyncGenerator<string> {
  let lineBreak: string | undefined;
  let held = '';
  for await (const chunk of chunks) {
    // A CR at the end may be the first half of a CRLF.
    const whole = held + chunk;
    held = whole.endsWith('\r') ? '\r' : '';
    const text = held === '' ? whole : whole.slice(0, -1);
    lineBreak ??= /\r*\n|\r/.exec(text)?.[0];
    const kind = kinds.find((candidate) => lineBreak?.endsWith(candidate));
    yield kind === undefined ? text : text.replace(kind === '\r' ? /\r\n?/g : /\r\r?\n/g, '\n');
  }
  if (held !== '') yield '\n';
}

import { isUtf8 } from 'node:buffer';
import { stat } from 'node:fs/promises';
import { markedEncoding } from '../input/decode.js';
import { readBytes, type Source, sourceName } from '../input/source.js';

/** An import reads its input twice, so what a pipe or a stream gives is kept. */
export async function rereadable(
  source: Source,
  signal: AbortSignal | undefined,
): Promise<{ source: Source; size: number }> {
  const status = typeof source === 'string' ? await stat(source).catch(() => null) : null;
  if (status?.isFile()) return { source, size: status.size };
  const data: Buffer[] = [];
  for await (const chunk of readBytes(source, { signal })) data.push(Buffer.from(chunk));
  return {
    source: { name: sourceName(source), data },
    size: data.reduce((sum, { length }) => sum + length, 0),
  };
}

export async function encodingFromHead(source: Source): Promise<string | null> {
  for await (const head of readBytes(source)) return markedEncoding(head);
  return null;
}

/** Letters of Western languages stand between ASCII letters. Those of Cyrillic or Chinese come in runs. */
const LONGEST_WESTERN_RUN = 3;

/** Whether a file that is not UTF-8 is likely Windows-1252, and not damaged UTF-8 or another code page. */
export async function looksLikeWindows1252(source: Source): Promise<boolean> {
  let balance = 0;
  for await (const chunk of readBytes(source)) {
    for (const [run] of chunk.toString('latin1').matchAll(/[\x80-\xff]+/g)) {
      if (/^[\xc2-\xc5\xd0\xd1\xe2-\xf0]/.test(run) && isUtf8(Buffer.from(run, 'latin1'))) return false;
      balance += run.length > LONGEST_WESTERN_RUN ? -run.length : 1;
    }
  }
  return balance > 0;
}

/**
 * Keys from the terminal. Node's decoder is used instead of Ink's, which has no bracketed paste, joins
 * keys that arrive together, and cannot tell Backspace from Delete.
 */
import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';
import type { Key } from '../editor/key.js';

/** How long a lone Escape waits to become part of a sequence. */
const ESCAPE_TIMEOUT_MS = 50;

function decode(text: string | undefined, { name, sequence, ctrl, meta, shift }: Keypress): Key {
  if (sequence === '\x1f') return { name: 'ctrl-_', text: '' };
  if (text !== undefined && !ctrl && !meta && !/\p{Cc}/u.test(text)) return { name: 'text', text };
  if (name === 'escape') return { name, text: '' };
  const modifiers = (ctrl ? 'ctrl-' : '') + (meta ? 'meta-' : '') + (shift && name === 'tab' ? 'shift-' : '');
  return { name: modifiers + (name === 'return' ? 'enter' : name), text: '' };
}

/** Calls `onKey` with each key, and with each paste as one key, until the returned function is called. */
export function readKeys(input: NodeJS.ReadStream, onKey: (key: Key) => void): () => void {
  let pasted: string | null = null;
  let previous: string | undefined;
  function onKeypress(text: string | undefined, keypress: Keypress): void {
    const { sequence = '' } = keypress;
    if (sequence === '\x1b[200~') pasted = '';
    else if (sequence === '\x1b[201~') {
      onKey({ name: 'paste', text: (pasted ?? '').replace(/\r\n?/g, '\n') });
      pasted = null;
    } else if (pasted !== null) pasted += sequence;
    else if (sequence !== '\n' || previous !== '\r') onKey(decode(text, keypress));
    previous = sequence;
  }
  // The decoder reads nothing else of the interface that it is given.
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_TIMEOUT_MS } as unknown as Interface);
  input.setRawMode(true).on('keypress', onKeypress).resume();
  return () => input.off('keypress', onKeypress).setRawMode(false).pause();
}

import { printable } from '../text/width.js';

/** Makes CSV, COPY data and dumps safe for a terminal. Line breaks and tabs are their structure, and stay. */
export class DataEscaper {
  private readonly decoder = new TextDecoder();

  escape(data: string | Uint8Array): string {
    const text = typeof data === 'string' ? data : this.decoder.decode(data, { stream: true });
    return text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, printable);
  }
}

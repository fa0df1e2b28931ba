import { Writable } from 'node:stream';
import { type Instance, render } from 'ink';
import { BLANK, type View } from '../view.js';
import { LiveArea } from './live-area.js';

/** Turns views into the bytes that replace the view before. The caller decides when to write them. */
export class Renderer {
  private output = '';
  private readonly ink: Instance;
  private readonly stdout: Writable;

  constructor() {
    const collector = new Writable({
      decodeStrings: false,
      write: (text: string, _encoding, done): void => {
        this.output += text;
        done();
      },
    });
    // Ink wipes the scrollback when it believes that it has filled the screen, so it is told of no bottom.
    this.stdout = Object.assign(collector, { columns: 80, rows: Number.POSITIVE_INFINITY });
    this.ink = render(<LiveArea view={BLANK} />, {
      stdout: this.stdout as NodeJS.WriteStream,
      exitOnCtrlC: false,
      patchConsole: false,
      isScreenReaderEnabled: false,
      // No throttle: each view is drawn before `draw` returns.
      maxFps: 0,
    });
  }

  draw(view: View, width: number): string {
    Object.assign(this.stdout, { columns: width });
    this.output = '';
    this.ink.rerender(<LiveArea view={view} />);
    return this.output;
  }

  close(): void {
    this.ink.unmount();
  }
}

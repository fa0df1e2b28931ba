import { notSupported } from '@minisql/errors';

/** A page cannot learn how much memory is left. */
export const usedMemoryShare = (): number => 0;

export const collectGarbage = (): void => {};

/** A timer would wait for four milliseconds, and far longer in a hidden tab. */
export function afterTurn(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    callback();
  });
  port1.start();
  port2.postMessage(null);
}

function refuse(): never {
  throw notSupported('COPY with a file in a browser');
}

export { refuse as createFile, refuse as readFileChunks };

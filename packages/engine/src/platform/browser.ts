import { notSupported } from '@minisql/errors';

/** A page cannot learn how much memory is left. */
export const isMemoryExhausted = (): boolean => false;

export const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function refuse(): never {
  throw notSupported('COPY with a file in a browser');
}

export { refuse as createTextFile, refuse as readFileChunks };

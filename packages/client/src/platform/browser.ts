import { notSupported } from '@minisql/errors';
import { SUBPROTOCOL } from '@minisql/protocol';
import type { OpenTransport } from '../transport.js';

export const openTransport: OpenTransport = (url, ca, events) => {
  if (ca !== undefined) throw notSupported('the option "ca" in a browser');
  const socket = new WebSocket(url, SUBPROTOCOL);
  socket.binaryType = 'arraybuffer';
  socket.onopen = events.open;
  socket.onmessage = ({ data }) => events.frame(data instanceof ArrayBuffer ? new Uint8Array(data) : null);
  // A browser does not tell a page why a socket failed.
  socket.onerror = () =>
    events.closed("the socket failed (is the server running, and is this page's origin allowed?)");
  socket.onclose = () => events.closed('the server closed the socket');
  return { send: (frame) => socket.send(frame), close: () => socket.close() };
};

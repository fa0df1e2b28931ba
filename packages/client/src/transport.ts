/** The little that the client needs of a WebSocket, which Node and browsers provide differently. */
export interface Transport {
  send(frame: Uint8Array): void;
  close(): void;
}

export interface TransportEvents {
  open(): void;
  /** Null stands for a text frame. */
  frame(frame: Uint8Array | null): void;
  /** May be called more than once. */
  closed(cause: string): void;
}

export type OpenTransport = (
  url: string,
  ca: string | Uint8Array | undefined,
  events: TransportEvents,
) => Transport;

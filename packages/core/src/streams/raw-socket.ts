/**
 * The part of a WebSocket that perpkit uses. A `WebSocket` of the `ws` package is one. One that is an
 * `EventEmitter` may also emit `ping`, for a ping of the WebSocket protocol that it has answered.
 */
export interface RawSocket {
  on(event: "open", listener: () => void): unknown;
  on(event: "message", listener: (data: Buffer) => void): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "close", listener: (code: number) => void): unknown;
  send(frame: string): void;
  /** Drops the connection without a closing handshake. */
  terminate(): void;
  /** As on a `net.Socket`. Without these, a socket that only background work uses keeps the program running. */
  ref?(): void;
  unref?(): void;
}

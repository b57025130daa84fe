/**
 * The part of a WebSocket that perpkit uses. A `WebSocket` of the `ws` package is one. One that is an
 * `EventEmitter` may also emit `ping`, for a ping of the WebSocket protocol that it has answered.
 */
export interface RawSocket {
  /** Listens for the end of the handshake, after which frames can be sent. */
  on(event: "open", listener: () => void): unknown;
  /** Listens for frames, each whole and as bytes. */
  on(event: "message", listener: (data: Buffer) => void): unknown;
  /** Listens for a failure of the connection. */
  on(event: "error", listener: (error: Error) => void): unknown;
  /** Listens for the end of the connection, with its WebSocket close code. */
  on(event: "close", listener: (code: number) => void): unknown;
  /** Sends one text frame. */
  send(frame: string): void;
  /** Drops the connection without a closing handshake. */
  terminate(): void;
  /** Has the socket keep the program running, as on a `net.Socket`. */
  ref?(): void;
  /**
   * Lets the program end while the socket is open. Without `ref` and `unref`, a socket that only background
   * work uses keeps it running.
   */
  unref?(): void;
}

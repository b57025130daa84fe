import type { JsonMode } from "../codecs/json.js";
import type { Call } from "../contract/call.js";
import type { Sink, Subscription } from "../contract/streams.js";
import type { Refusal, Signer } from "../http/protocol.js";
import type { Sent } from "../http/transport.js";
import type { AsyncResult, Result } from "../result.js";

/** What a frame from the venue is. */
export type Inbound =
  | {
      /** A frame with values for a topic. */
      readonly kind: "data";
      /** The name of the topic whose reader gets the frame. */
      readonly topic: string;
    }
  | {
      /** The answer to the login. */
      readonly kind: "login";
      /** Why the login was refused. Absent if it was accepted. */
      readonly refusal: Refusal | undefined;
      /** Set on a refusal that gives no cause, and that a late login gets too. Core reads the clock and tries again. */
      readonly mayBeLate?: boolean | undefined;
    }
  | {
      /** The answer to a subscription. */
      readonly kind: "subscribed";
      /** The id that `subscribe` was given. */
      readonly requestId: string;
      /** Why the subscription was refused. Absent if it was accepted. */
      readonly refusal: Refusal | undefined;
    }
  | {
      /** The answer to `Socket.request`. */
      readonly kind: "reply";
      /** The id that the request was sent with. */
      readonly requestId: string;
      /** What stands for a reply's HTTP headers, such as the state of the rate limit. */
      readonly headers: Readonly<Record<string, unknown>>;
      /** The HTTP status that the reply stands for, on a venue that gives one. Defaults to 200. */
      readonly status?: number | undefined;
      /** Set if the reply says that this connection takes no more requests. Core opens another. */
      readonly isLast?: boolean | undefined;
    }
  /** A ping that wants `frame` in answer. */
  | {
      /** A ping from the venue. */
      readonly kind: "ping";
      /** The text to send in answer. */
      readonly frame: string;
    }
  /** The venue will close this connection, or its key has lapsed. Core opens another. */
  | {
      /** The venue is about to close the connection. */
      readonly kind: "reconnect";
    }
  /** The venue has stopped a topic that it had accepted. Core subscribes again, unless the refusal is final. */
  | {
      /** The venue has stopped a topic. */
      readonly kind: "ended";
      /** The name of the topic that has stopped. */
      readonly topic: string;
      /** Why it stopped, if the venue says. */
      readonly refusal: Refusal | undefined;
    }
  | {
      /** A frame that needs no action, such as a pong. */
      readonly kind: "other";
    };

/** A key that opens a socket. Core treats `secret` as it does the API secret, and never shows `url`. */
export interface SocketKey {
  /** The address to connect to, with the key in it. */
  readonly url: string;
  /** The key itself, which core then keeps out of messages. */
  readonly secret: string;
}

/** How to get and keep a key that a socket's address must hold. */
export interface KeySource {
  /** Runs before each connection. The key must last for half as long again as `renewMs`. */
  fetch(call: Call): AsyncResult<SocketKey>;
  /** Runs every `renewMs` while the socket is open. Core reconnects if it keeps failing, or gives another key. */
  renew(call: Call): AsyncResult<SocketKey>;
  /** Milliseconds between renewals. */
  readonly renewMs: number;
}

/** So many frames in any rolling window. */
export interface FrameLimit {
  /** The most frames in one window. */
  readonly limit: number;
  /** The window's length in milliseconds. */
  readonly windowMs: number;
}

/** How one of a venue's sockets is spoken. Frames are JSON, and are gunzipped if they come compressed. */
export interface SocketProtocol {
  /** Names the socket in events and errors. */
  readonly name: string;
  /** The `ws:` or `wss:` address to connect to. */
  readonly url: string;
  /** How frames are parsed. */
  readonly json: JsonMode;
  /** How often something is heard on a healthy socket, in milliseconds. */
  readonly heartbeatMs: number;
  /** The frame to send that often. Core always gives `now`, in epoch ms. Leave it out if the venue pings first. */
  ping?(now?: number): string;
  /** The login frame. Nothing else is sent until the venue has accepted it. */
  login?(signer: Signer): string;
  /** For a socket that is opened with a key. The key's address then takes the place of `url`. */
  readonly key?: KeySource | undefined;
  /** The venue's limits on logins, subscriptions and unsubscriptions over one connection. Core paces them, but not pings. */
  readonly frameLimits?: readonly FrameLimit[] | undefined;
  /** The frame that subscribes to a topic, or `undefined` if the topic flows as soon as the socket is open. */
  subscribe(topic: string, requestId: string): string | undefined;
  /** The frame that ends a subscription, or `undefined` if there is none to send. */
  unsubscribe(topic: string): string | undefined;
  /** Says what a parsed frame is. */
  route(frame: unknown): Inbound;
  /** Sees each frame first, as text, to route those that are not JSON. Gives `undefined` for the others. */
  routeText?(text: string): Inbound | undefined;
}

/** One topic. All who subscribe to the same name share one subscription. */
export interface Topic<A> {
  /** The venue's name for it, as `subscribe` is given it and `route` must give it back. */
  readonly name: string;
  /**
   * A `state` topic gives whole values and is never quiet for long; it has begun once it gives one. An `events`
   * topic has begun once it is acknowledged. `unacknowledged` is that on a venue that acknowledges nothing.
   */
  readonly kind: "state" | "events" | "unacknowledged";
  /**
   * Set on a `state` topic that is pushed only when it changes, so that no first frame is waited for. Silence is then
   * no reason to subscribe again, unless it has a `snapshot` with which to make sure.
   */
  readonly mayBeQuiet?: boolean | undefined;
  /**
   * Fetches what the frames are changes to, such as a book. At each subscription core holds the frames back, runs
   * this once the first has come, and gives its result to the reader ahead of them, as if it were a frame.
   */
  snapshot?(call: Call): AsyncResult<unknown>;
  /**
   * Makes a reader, afresh at each subscription. It gives a value, or `undefined` if a frame brings nothing
   * new. A failure, such as a gap in a sequence, has the topic subscribed again.
   */
  reader(): (frame: unknown) => Result<A | undefined>;
}

/** A socket that connects when it is needed and heals itself. */
export interface Socket {
  /** Feeds a sink from a topic, connecting first if need be, and subscribes again after each reconnection. */
  subscribe<A>(topic: Topic<A>, sink: Sink<A>): Subscription;
  /** Waits until the socket is open and logged in. It then stays open until the Exchange closes. */
  ready(call: Call): AsyncResult<void>;
  /** Sends a frame now or not at all, and waits for the reply that has the same id. */
  request(requestId: string, frame: string, call: Call): Promise<Sent>;
}

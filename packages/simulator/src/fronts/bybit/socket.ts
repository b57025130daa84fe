// What the V5 sockets have in common: frames, logging in and subscribing.

import { type Fields, parseFields } from "../../wire/params.js";
import type { Peer } from "../../wire/peer.js";
import type { Verifier } from "./auth.js";
import type { V5 } from "./context.js";

export interface Frame extends Fields {
  readonly op: string;
  readonly args: readonly unknown[];
}

/** A part of a frame that should be text or a number. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

export function readFrame(text: string): Frame {
  const fields = parseFields(text, JSON.parse);
  return { ...fields, op: textOf(fields?.op), args: Array.isArray(fields?.args) ? fields.args : [] };
}

/** Only a public socket gives a `req_id` where none was sent. */
export function acknowledge(peer: Peer, frame: Frame, success: boolean, message = ""): void {
  const { op, req_id = peer.request.path === "/v5/private" ? undefined : "" } = frame;
  peer.send(JSON.stringify({ success, ret_msg: message, conn_id: peer.id, req_id, op }));
}

/** Applies the idle limit, which the URL's `max_active_time` can set. */
export function closeWhenIdle({ heartbeats }: V5, peer: Peer): void {
  const seconds = Number(/(?:^|&)max_active_time=(\d+)s/.exec(peer.request.query)?.[1]);
  peer.closeWhenIdle(seconds >= 30 && seconds <= 600 ? seconds * 1000 : heartbeats.idleMs);
}

/** Checks an `auth` frame, and gives `done` the code and message of the result. */
export function logIn(
  { engine, credentials }: V5,
  isSigned: Verifier,
  peer: Peer,
  { args }: Frame,
  done: (code: number, message: string) => void,
): void {
  const [key, expires, signature = ""] = args.map(textOf);
  const fault = peer.loginFault();
  const isFresh = Number(expires) > engine.now();
  const answer = (): void => {
    if (fault?.kind === "refuse_login") done(10004, "Invalid sign");
    else if (key !== credentials.apiKey || !isFresh) done(10001, "Params Error");
    else if (!isSigned(`GET/realtime${expires}`, signature)) done(10004, "Invalid sign");
    else done(0, "OK");
  };
  if (fault?.kind === "delay_login") peer.timers.after(fault.delayMs, answer);
  else answer();
}

export interface Topics {
  exists(topic: string): boolean;
  has(topic: string): boolean;
  add(topic: string): void;
  delete(topic: string): void;
}

/** Handles `subscribe` and `unsubscribe`. One unknown topic sinks the whole request. */
export function changeTopics(peer: Peer, frame: Frame, topics: Topics): void {
  const names = frame.args.map(textOf);
  if (frame.op === "unsubscribe") {
    for (const name of names) topics.delete(name);
    acknowledge(peer, frame, true);
    return;
  }
  if (!peer.hears(names)) return;
  const unknown = names.find((name) => !topics.exists(name));
  const repeated = names.find((name) => topics.has(name));
  if (unknown !== undefined) {
    acknowledge(peer, frame, false, `error:handler not found,topic:${unknown}`);
    return;
  }
  acknowledge(peer, frame, !repeated, repeated && `error:already subscribed,topic:${repeated}`);
  for (const name of names) {
    if (topics.has(name)) continue;
    peer.revive(name);
    topics.add(name);
  }
}

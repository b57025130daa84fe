import { createHmac } from "node:crypto";
import { decline, type FrontContext, type WireRequest } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";

const WINDOW_MS = 30_000;

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/;

function sign({ credentials }: FrontContext, text: string): string {
  return createHmac("sha256", credentials.apiSecret).update(text).digest("base64");
}

function isFresh({ engine }: FrontContext, time: number): boolean {
  return Math.abs(engine.now() - time) <= WINDOW_MS;
}

export function checkWritable({ credentials }: FrontContext): void {
  if (credentials.readOnly) decline(50120, "the key is read-only");
}

export function authenticate(context: FrontContext, request: WireRequest): void {
  const { method, path, query, body, headers } = request;
  const header = (name: string, code: number): string =>
    headers[`ok-access-${name}`] || decline(code, `the ${name} header is missing`);
  const [key, passphrase] = [header("key", 50103), header("passphrase", 50104)];
  const [signature, timestamp] = [header("sign", 50106), header("timestamp", 50107)];
  const time = ISO_TIME.test(timestamp) ? Date.parse(timestamp) : Number.NaN;
  if (key !== context.credentials.apiKey) decline(50111, "the key is unknown");
  if (Number.isNaN(time)) decline(50112, "the timestamp must be in ISO form, in UTC");
  if (!isFresh(context, time)) decline(50102, "the timestamp is more than 30 seconds off");
  if (passphrase !== context.credentials.passphrase) decline(50105, "the passphrase is wrong");
  if (signature !== sign(context, `${timestamp}${method}${path}${query && `?${query}`}${body}`))
    decline(50113, "the signature is wrong");
  if (method !== "GET") checkWritable(context);
}

export function checkLogin(context: FrontContext, login: Params): void {
  const timestamp = login.text("timestamp") ?? "";
  if (login.text("apiKey") !== context.credentials.apiKey) decline(60005, "the key is unknown");
  if (!/^\d{1,10}(\.\d+)?$/.test(timestamp)) decline(60004, "the timestamp must be in seconds");
  if (!isFresh(context, Number(timestamp) * 1000))
    decline(60006, "the timestamp is more than 30 seconds off");
  if (login.text("passphrase") !== context.credentials.passphrase) decline(60024, "the passphrase is wrong");
  if (login.text("sign") !== sign(context, `${timestamp}GET/users/self/verify`))
    decline(60007, "the signature is wrong");
}

import { createPublicKey, verify } from "node:crypto";
import { type FrontContext, hmacHex, isTimely, reject, type WireRequest } from "../../wire/front.js";

export type Verifier = (text: string, signature: string) => boolean;

export function verifierFor(secret: string): Verifier {
  if (!secret.includes("-----BEGIN")) return (text, signature) => hmacHex(secret, text) === signature;
  const key = createPublicKey(secret);
  return (text, signature) => verify("sha256", Buffer.from(text), key, Buffer.from(signature, "base64"));
}

export function checkTime({ engine }: FrontContext, timestamp: string, window = "5000"): void {
  const now = engine.now();
  if (/^\d+$/.test(timestamp) && isTimely(Number(timestamp), Number(window), now)) return;
  reject(
    10002,
    "invalid request, please check your server timestamp or recv_window param. " +
      `req_timestamp[${timestamp}],server_timestamp[${now}],recv_window[${window}]`,
  );
}

export function checkWritable({ credentials }: FrontContext): void {
  if (credentials.readOnly) reject(10005, "Permission denied, please check your API key permissions.");
}

export function authenticate(context: FrontContext, isSigned: Verifier, request: WireRequest): void {
  const { headers, method } = request;
  const [key, timestamp = "", window] = [
    headers["x-bapi-api-key"],
    headers["x-bapi-timestamp"],
    headers["x-bapi-recv-window"],
  ];
  if (key !== context.credentials.apiKey) reject(10003, "API key is invalid.");
  checkTime(context, timestamp, window);
  const text = `${timestamp}${key}${window ?? ""}${method === "GET" ? request.query : request.body}`;
  // The venue echoes the signed text, key included, so a client must take care not to pass it on.
  if (!isSigned(text, headers["x-bapi-sign"] ?? "")) reject(10004, `error sign! origin_string[${text}]`);
  if (method !== "GET") checkWritable(context);
}

import { createPublicKey, type KeyObject, verify } from "node:crypto";
import { decline, type FrontContext, hmacHex, isTimely, reject } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";

/** Checks keys, signatures and timestamps. */
export class Guard {
  readonly #context: FrontContext;
  #publicKey: KeyObject | undefined;

  constructor(context: FrontContext) {
    this.#context = context;
  }

  get isEd25519(): boolean {
    return this.#asymmetric()?.asymmetricKeyType === "ed25519";
  }

  checkKey(key: string | undefined): void {
    if (!key) decline(-2014, "the API key is missing");
    if (key !== this.#context.credentials.apiKey) decline(-2015, "the API key is unknown");
  }

  checkTime(params: Params): void {
    const timestamp = params.integer("timestamp") ?? params.missing("timestamp");
    const window = params.integer("recvWindow", 0, 60_000) ?? 5000;
    const now = this.#context.engine.now();
    if (isTimely(timestamp, window, now)) return;
    if (timestamp > now) reject(-1021, "Timestamp for this request was 1000ms ahead of the server's time.");
    decline(-1021, `the timestamp is ${now - timestamp} ms old`);
  }

  checkSignature(text: string, signature: string): void {
    const key = this.#asymmetric();
    const isValid = key
      ? verify(this.isEd25519 ? null : "sha256", Buffer.from(text), key, Buffer.from(signature, "base64")) &&
        !signature.includes(" ")
      : hmacHex(this.#context.credentials.apiSecret, text) === signature.toLowerCase();
    if (!isValid) decline(-1022, `the signature is not that of ${text}`);
  }

  checkWritable(): void {
    if (this.#context.credentials.readOnly) decline(-2015, "the key is read-only");
  }

  #asymmetric(): KeyObject | undefined {
    const { apiSecret } = this.#context.credentials;
    if (apiSecret.includes("-----BEGIN")) this.#publicKey ??= createPublicKey(apiSecret);
    return this.#publicKey;
  }
}

const SIGNATURE = /(?:^|&)signature=[^&]*$/;

/** The bytes that a REST signature covers: the query and then the body, without the signature that ends one. */
export function signedText(query: string, body: string): string {
  return query.replace(SIGNATURE, "") + body.replace(SIGNATURE, "");
}

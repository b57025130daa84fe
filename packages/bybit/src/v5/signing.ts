import { createPrivateKey, sign as signWithKey } from "node:crypto";
import { fail, ok, type Result } from "@perpkit/core/adapter";
import { hmacHex } from "../common.js";

/** Signs a text with the account's secret. */
export type Sign = (text: string) => string;

/** An HMAC secret gives lower-case hex. An RSA key, known by its PEM header, gives PKCS#1 v1.5 in base64. */
export function signerFor(secret: string): Result<Sign> {
  if (!secret.startsWith("-----BEGIN")) return ok((text) => hmacHex(secret, text));
  try {
    // An environment variable often holds a PEM with its line breaks spelt out.
    const key = createPrivateKey(secret.replaceAll("\\n", "\n"));
    if (key.asymmetricKeyType !== "rsa")
      return fail("config", "apiSecret is a private key, but not an RSA one.");
    return ok((text) => signWithKey("sha256", Buffer.from(text), key).toString("base64"));
  } catch {
    return fail("config", "apiSecret starts like a PEM, but is not a whole, unencrypted private key.");
  }
}

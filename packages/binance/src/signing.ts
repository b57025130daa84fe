import { createHmac, createPrivateKey, sign as signWithKey } from "node:crypto";
import { fail, ok, type Result } from "@perpkit/core/adapter";

/** Signs a text with the account's secret. */
export type Sign = (text: string) => string;

/** An HMAC secret gives hex. A private key in PEM form gives base64: PKCS#1 v1.5 for RSA, or Ed25519. */
export function signerFor(secret: string): Result<Sign> {
  if (!secret.startsWith("-----BEGIN"))
    return ok((text) => createHmac("sha256", secret).update(text).digest("hex"));
  try {
    // An environment variable often holds a PEM with its line breaks spelt out.
    const key = createPrivateKey(secret.replaceAll("\\n", "\n"));
    const type = key.asymmetricKeyType;
    if (type !== "rsa" && type !== "ed25519")
      return fail("config", "apiSecret is a private key, but neither an RSA nor an Ed25519 one.");
    const digest = type === "rsa" ? "sha256" : null;
    return ok((text) => signWithKey(digest, Buffer.from(text), key).toString("base64"));
  } catch {
    return fail("config", "apiSecret starts like a PEM, but is not a whole, unencrypted private key.");
  }
}

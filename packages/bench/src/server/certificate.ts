// Node can sign but cannot issue a certificate, so the few fields of X.509 that TLS needs are encoded here.

import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

const HOUR_MS = 3_600_000;
const TAG = {
  integer: 0x02,
  bits: 0x03,
  octets: 0x04,
  oid: 0x06,
  text: 0x0c,
  time: 0x17,
  sequence: 0x30,
  set: 0x31,
  ipAddress: 0x87,
  version: 0xa0,
  extensions: 0xa3,
} as const;
const OID = { ecdsaWithSha256: "2a8648ce3d040302", commonName: "550403", altName: "551d11" } as const;

/** Both in PEM. */
export interface Identity {
  readonly key: string;
  readonly cert: string;
}

function der(tag: keyof typeof TAG, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Uint8Array.of(TAG[tag], ...length), body]);
}

function named(oid: keyof typeof OID, ...values: Buffer[]): Buffer {
  return der("sequence", der("oid", Buffer.from(OID[oid], "hex")), ...values);
}

function timeIn(hours: number): Buffer {
  const digits = new Date(Date.now() + hours * HOUR_MS).toISOString().replace(/\D/g, "");
  return der("time", Buffer.from(`${digits.slice(2, 14)}Z`));
}

/** A new key, and a self-signed certificate that is good for one IPv4 address for a day. */
export function selfSigned(address: string): Identity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const algorithm = named("ecdsaWithSha256");
  const name = der("sequence", der("set", named("commonName", der("text", Buffer.from("perpkit bench")))));
  const addresses = der("sequence", der("ipAddress", Uint8Array.from(address.split("."), Number)));
  const claims = der(
    "sequence",
    der("version", der("integer", Uint8Array.of(2))),
    der("integer", Uint8Array.of(1)),
    algorithm,
    name,
    der("sequence", timeIn(-1), timeIn(24)),
    name,
    publicKey.export({ type: "spki", format: "der" }),
    der("extensions", der("sequence", named("altName", der("octets", addresses)))),
  );
  const signature = der("bits", Uint8Array.of(0), sign("sha256", claims, privateKey));
  return {
    key: String(privateKey.export({ type: "pkcs8", format: "pem" })),
    cert: new X509Certificate(der("sequence", claims, algorithm, signature)).toString(),
  };
}

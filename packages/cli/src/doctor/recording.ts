import type { CommonConfig } from "@perpkit/connect";

const HIDDEN = "[hidden]";

/** Fields that identify a person, an account or a key. */
const PRIVATE_NAME =
  /uid$|(user|member|account|wallet|broker|inviter|affiliate|tx)_?ids?$|api_?key|publickey|secret|token|passphrase|listen_?key|^sign(ature)?$|^ips?$|address|^(tag|memo|note|label)$|mail|phone|mobile|(user|nick)_?name|^kyc/i;

/** A name and its scalar or flat list. Bodies are edited as text, so that every digit stays and broken JSON is covered. */
const FIELD = /"(\w+)"(\s*:\s*)("(?:[^"\\]|\\.)*"?|-?\d[\d.e+-]*|\[[^[\]{}]*\]?)/g;

/** Shorter values, such as a uid of 0, would match prices and counts. */
const DISTINCTIVE_LENGTH = 5;

interface Recorded {
  readonly method: string;
  /** The query is left out, as it can hold the key and the signature. */
  readonly path: string;
  readonly status: number;
  readonly body: string;
}

/** Keeps the replies that pass through its `fetch`. Headers are not kept. */
export class Recording {
  readonly #replies: Recorded[] = [];
  readonly #secrets = new Set<string>();

  constructor({
    apiKey,
    apiSecret,
    passphrase,
  }: CommonConfig & { readonly passphrase?: string | undefined }) {
    for (const secret of [apiKey, apiSecret, passphrase]) {
      if (secret) this.#secrets.add(secret).add(encodeURIComponent(secret));
    }
  }

  readonly fetch: typeof fetch = async (input, init) => {
    const { method, url } = input instanceof Request ? input : new Request(input, init);
    const response = await fetch(input, init);
    const body = await response.clone().text();
    this.#replies.push({ method, path: new URL(url).pathname, status: response.status, body });
    return response;
  };

  /** A report and the replies as JSON. An id found in any reply is removed wherever else it occurs. */
  serialize(report: object): string {
    const found = new Set<string>();
    const replies = this.#replies.map((reply) => ({ ...reply, body: blankFields(reply, found) }));
    const ids = [...found].filter((id) => id.length >= DISTINCTIVE_LENGTH && /\d/.test(id));
    const scrub = (_name: string, value: unknown): unknown =>
      typeof value === "string" ? blankText(value, this.#secrets, ids) : value;
    return `${JSON.stringify({ ...report, replies }, scrub, 2)}\n`;
  }
}

/** A blanked value keeps its type, so that the reply decodes as it did. */
function blankFields({ path, body }: Recorded, found: Set<string>): string {
  const isAboutKey = /query-api|api-key/.test(path);
  return body.replace(FIELD, (whole, name: string, colon: string, value: string) => {
    if (!PRIVATE_NAME.test(name) && !(isAboutKey && name === "id")) return whole;
    const blanked = value.replace(/"((?:[^"\\]|\\.)*)"?|-?\d[\d.e+-]*/g, (item, text: string | undefined) => {
      found.add(text ?? item);
      if (text === undefined) return "0";
      return text === "" || text === "*" ? item : `"${HIDDEN}"`;
    });
    return `"${name}"${colon}${blanked}`;
  });
}

function blankText(text: string, secrets: Iterable<string>, ids: readonly string[]): string {
  let clean = text;
  for (const secret of secrets) clean = clean.replaceAll(secret, HIDDEN);
  for (const id of ids) {
    const literal = id.replace(/[^\w]/g, "\\$&");
    clean = clean.replace(
      new RegExp(`(?<!\\d|\\d\\.)${literal}(?!\\d|\\.\\d)`, "g"),
      /^\d+$/.test(id) ? "0" : HIDDEN,
    );
  }
  // Venues repeat the signed text, the signature and the caller's address in their refusals.
  return clean
    .replace(/origin_string\[(?:[^"\\]|\\.)*/g, `origin_string${HIDDEN}`)
    .replace(/[0-9a-f]{64,}|[A-Za-z0-9+/=%]{300,}/gi, HIDDEN)
    .replace(/\b\d{1,3}(\.\d{1,3}){3}\b/g, HIDDEN);
}

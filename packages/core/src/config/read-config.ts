import { isLeft } from "fp-ts/lib/Either.js";
import type { Venue } from "../contract/venue.js";
import { done, fail, type Result } from "../result.js";
import { type CheckedConfig, COMMON_FIELDS } from "./common.js";
import { type Fields, group, type Setting } from "./setting.js";

/** Reads a venue's whole config, less the `venue` field, and gives its JSON Schema. */
export function configOf<Settings>(venue: Venue<Settings>): Setting<CheckedConfig & Settings> {
  const fields = { ...COMMON_FIELDS, ...venue.settings } as Fields<CheckedConfig & Settings>;
  const whole = group(`Config for ${venue.name}`, fields);
  const credentials = Object.entries<Setting<unknown>>(fields).filter(([, { goesWithKey }]) => goesWithKey);
  return {
    schema: whole.schema,
    read(value, field) {
      const config = whole.read(value, field);
      if (isLeft(config)) return config;
      const checks = [
        checkTransport(config.right),
        venue.keyless ? done : checkKeys(config.right),
        ...credentials.map(([name]) => checkCredential(config.right, name)),
      ];
      const failure = checks.find(isLeft);
      // Each of these messages starts with the name of a field.
      return failure && field ? fail("config", `${field}.${failure.left.message}`) : (failure ?? config);
    },
  };
}

function checkTransport({ fetch, proxy, transport }: CheckedConfig): Result<void> {
  if (fetch && transport === "direct") return fail("config", 'fetch cannot be used with transport "direct".');
  if (fetch && proxy)
    return fail("config", "proxy cannot be used with fetch, whose requests would bypass it.");
  return done;
}

function checkKeys(config: CheckedConfig): Result<void> {
  const { apiKey, apiSecret, environment, baseUrl, streamUrl } = config;
  if (apiKey === undefined && apiSecret === undefined) return done;
  if (apiKey === undefined) return fail("config", "apiKey is missing, though apiSecret is set.");
  if (apiSecret === undefined) return fail("config", "apiSecret is missing, though apiKey is set.");
  if (!/^[!-~]+$/.test(apiKey)) {
    return fail("config", "apiKey holds a space or a character that no key has. Paste it again.");
  }
  if (!apiSecret.startsWith("-----BEGIN") && !/^[!-~]+$/.test(apiSecret)) {
    return fail("config", "apiSecret holds a space or a character that no secret has. Paste it again.");
  }
  if (environment === undefined && baseUrl === undefined) {
    return fail(
      "config",
      'environment is missing. With keys, set it to "live", "testnet" or "demo", or set baseUrl.',
    );
  }
  const [exposed] =
    Object.entries({ baseUrl, streamUrl }).find(([, url]) => url && isExposed(url, config)) ?? [];
  if (!exposed) return done;
  return fail(
    "config",
    `${exposed} would send keys unencrypted. Use https or wss, or set allowInsecure to true.`,
  );
}

function checkCredential(config: CheckedConfig, name: string): Result<void> {
  const isMissing = config.apiKey !== undefined && !(name in config);
  return isMissing ? fail("config", `${name} is missing, though apiKey is set.`) : done;
}

function isExposed(url: string, { proxy, allowInsecure }: CheckedConfig): boolean {
  if (allowInsecure || /^(https|wss):/.test(url)) return false;
  return !isLoopback(url) || (proxy !== undefined && !isLoopback(proxy));
}

function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** The socket address that goes with a config's own `baseUrl` or `streamUrl`, if it has either. */
export function ownStreamUrl({ baseUrl, streamUrl }: CheckedConfig): string | undefined {
  return streamUrl ?? (baseUrl && new URL(baseUrl).origin.replace(/^http/, "ws"));
}

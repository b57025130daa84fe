import type { CallOptions, Exchange } from "@perpkit/core";
import {
  type AsyncResult,
  configOf,
  fail,
  isLeft,
  isRecord,
  map,
  openExchange,
  type Venue,
} from "@perpkit/core/adapter";
import type { Config, CustomConfig, NativeByVenue, VenueName } from "./config.js";
import type { ComputedConfig, ConfigArgument } from "./config-argument.js";
import { loadVenue } from "./venues.js";

/**
 * Opens a venue: checks the config, reads the venue's clock and loads its markets. Close it when done.
 * A bad config rejects as `config` before anything is sent.
 *
 * @example
 * const exchange = await connect({ venue: "paper" });
 */
export function connect<C extends Config | ComputedConfig = never>(
  config: ConfigArgument<C>,
  options?: CallOptions,
): Promise<Exchange<NativeByVenue[C["venue"] & VenueName]>>;
/** Opens a third party's venue, whose adapter is the config's `venue`. Close it when done. */
export function connect<Settings, Native>(
  config: CustomConfig<Settings, Native>,
  options?: CallOptions,
): Promise<Exchange<Native>>;
export async function connect(config: unknown, options?: CallOptions): Promise<Exchange> {
  const exchange = await open(config, options);
  if (isLeft(exchange)) throw exchange.left;
  return exchange.right;
}

async function open(config: unknown, options: CallOptions | undefined): AsyncResult<Exchange> {
  if (!isRecord(config)) {
    const fromFile = typeof config === "string" ? " To read a file, pass await loadConfig(path)." : "";
    return fail("config", `The config must be an object, such as { venue: "paper" }.${fromFile}`);
  }
  if (isPromise(config) || isPromise(config.follow)) {
    const what = isPromise(config) ? "The config" : "follow";
    return fail("config", `${what} is a promise. Await it first: await loadConfig(path).`);
  }
  const venue = await loadVenue(config, "");
  // A spread promise leaves no trace but the lack of its fields.
  if (isLeft(venue) && !("venue" in config))
    return fail("config", `${venue.left.message} If the config spreads loadConfig(path), await that first.`);
  if (isLeft(venue)) return venue;
  // `loadConfig` adds `toJSON`, to hide secrets.
  const { venue: _name, toJSON: _toJSON, ...fields } = config;
  if (venue.right.name !== "paper" || fields.follow === undefined)
    return openExchange(venue.right, fields, options);

  const checked = configOf(venue.right).read({ ...fields, follow: undefined }, "");
  if (isLeft(checked)) return fail("config", checked.left.message, { venue: "paper" });
  const unfit = isRecord(fields.follow) && whyUnfit(fields.follow);
  if (unfit) return fail("config", unfit, { venue: "paper" });
  const leader = await open(
    isRecord(fields.follow) ? { onEvent: fields.onEvent, ...fields.follow } : fields.follow,
    options,
  );
  if (isLeft(leader)) return fail(leader.left.kind, `In follow: ${leader.left.message}`, leader.left);
  const paper = await openExchange(
    closingToo(venue.right, leader.right),
    { ...fields, follow: leader.right },
    options,
  );
  if (isLeft(paper)) await leader.right.close();
  return paper;
}

function isPromise(value: unknown): boolean {
  return isRecord(value) && typeof value.then === "function";
}

function whyUnfit({ venue, cancelAfterMs }: Record<string, unknown>): string | false {
  if (typeof venue === "string" && venue.trim().toLowerCase() === "backtest")
    return "follow.venue cannot be backtest, which has an account of its own. Connect to it directly.";
  return (
    cancelAfterMs !== undefined &&
    "follow.cancelAfterMs would cancel the followed account's real orders when paper trading ends. Remove it."
  );
}

/** A venue whose adapter closes another Exchange along with itself. */
function closingToo(venue: Venue, other: Exchange): Venue {
  return {
    ...venue,
    create: async (context) =>
      map(await venue.create(context), (adapter) => ({
        ...adapter,
        async close() {
          await adapter.close?.();
          await other.close();
        },
      })),
  };
}

import {
  type AsyncResult,
  type Call,
  done,
  type Endpoint,
  fail,
  failedAs,
  isLeft,
  type MarketDirectory,
  type Pipeline,
  type Result,
} from "@perpkit/core/adapter";
import { getOpenOrderRows } from "./endpoints/by-row.js";

const NO_KEY = "-1002";

type Path = Pick<Endpoint, "path">;

/** The paths that a brand may or may not have. */
export class Extras {
  private readonly api: Pipeline;
  private readonly markets: MarketDirectory;
  private readonly onMissing: (path: string) => void;
  private readonly missing = new Set<string>();
  private readonly answered = new Set<string>();
  private readonly preferred = new Set<string>();

  constructor(api: Pipeline, markets: MarketDirectory, onMissing: (path: string) => void) {
    this.api = api;
    this.markets = markets;
    this.onMissing = onMissing;
  }

  lacks({ path }: Path): boolean {
    return this.missing.has(path);
  }

  noteMissing({ path }: Path): void {
    this.missing.add(path);
    this.onMissing(path);
  }

  /** Fails as `unsupported` if the brand lacks the endpoint. Nothing was done then, so another way is safe. */
  async send<Params extends object, A>(
    endpoint: Endpoint<Params, A>,
    params: NoInfer<Params>,
    call: Call,
  ): AsyncResult<A> {
    if (this.lacks(endpoint)) return absent(endpoint);
    const result = await this.api.send(endpoint, params, call);
    if (!isLeft(result)) this.answered.add(endpoint.path);
    if (!isLeft(result) || !isUnrouted(result) || this.answered.has(endpoint.path)) return result;
    if (!this.lacks(endpoint)) {
      const control = endpoint.signed ? await this.tryKey(call) : done;
      if (isLeft(control)) return control;
      // The key may have been refused for just a moment.
      const again = result.left.code === NO_KEY ? await this.api.send(endpoint, params, call) : result;
      if (!isLeft(again)) this.answered.add(endpoint.path);
      if (!isUnrouted(again)) return again;
      this.noteMissing(endpoint);
    }
    return absent(endpoint);
  }

  /** Sends to the first of two paths for the same call that the brand has. */
  async sendEither<Params extends object, A>(
    [first, second]: readonly [Endpoint<Params, A>, Endpoint<Params, A>],
    params: NoInfer<Params>,
    call: Call,
  ): AsyncResult<A> {
    const result = await this.send(first, params, call);
    return this.lacks(first) && failedAs(result, "unsupported") ? this.send(second, params, call) : result;
  }

  /** Sends a call that every brand has, under one of two spellings. Neither is ever taken for missing. */
  async sendRequired<Params extends object, A>(
    [likelier, other]: readonly [Endpoint<Params, A>, Endpoint<Params, A>],
    params: NoInfer<Params>,
    call: Call,
  ): AsyncResult<A> {
    const [first, second] = this.preferred.has(other.path) ? [other, likelier] : [likelier, other];
    const result = await this.api.send(first, params, call);
    if (!isUnrouted(result)) return result;
    const again = await this.api.send(second, params, call);
    if (isUnrouted(again)) return failedAs(result, "auth") ? result : again;
    if (!isLeft(again)) {
      this.preferred.delete(first.path);
      this.preferred.add(second.path);
    }
    return again;
  }

  /** A pipeline that treats these endpoints as `send` does, and any other as usual. */
  pipelineFor(optional: readonly Path[]): Pipeline {
    return {
      ...this.api,
      send: (endpoint, params, call) =>
        (optional.some(({ path }) => path === endpoint.path) ? this : this.api).send(endpoint, params, call),
    };
  }

  /** A signed read that every brand has. If it fails too, the fault is the key's or the address's. */
  private tryKey(call: Call): AsyncResult<unknown> {
    const contractName = this.markets.all.find(({ active }) => active)?.id;
    return this.api.send(getOpenOrderRows, { contractName }, call);
  }
}

/** A gateway answers a path that it does not have with 404, or as if the key were missing. */
function isUnrouted(result: Result<unknown>): boolean {
  return isLeft(result) && (result.left.code === "HTTP 404" || result.left.code === NO_KEY);
}

function absent({ path }: Path): Result<never> {
  return fail("unsupported", `This brand of futuresopenapi does not have ${path}.`);
}

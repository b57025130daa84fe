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

/** A gateway answers a path that it does not have with 404, or as if the key were missing. */
const NO_SUCH_PATH: readonly (string | undefined)[] = ["HTTP 404", "-1002"];

type Path = Pick<Endpoint, "path">;

/** The paths that a brand may or may not have. */
export class Extras {
  private readonly api: Pipeline;
  private readonly markets: MarketDirectory;
  private readonly onMissing: (path: string) => void;
  private readonly missing = new Set<string>();
  private readonly answered = new Set<string>();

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
    if (!isLeft(result) || !NO_SUCH_PATH.includes(result.left.code) || this.answered.has(endpoint.path))
      return result;
    if (!this.lacks(endpoint)) {
      const control = endpoint.signed ? await this.tryKey(call) : done;
      if (isLeft(control)) return control;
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

function absent({ path }: Path): Result<never> {
  return fail("unsupported", `This brand of futuresopenapi does not have ${path}.`);
}

import { isLeft, left } from "fp-ts/lib/Either.js";
import type { CommonSettings } from "../config/common.js";
import type { Call } from "../contract/call.js";
import { ExchangeError, markRowError } from "../errors.js";
import type { Emit } from "../events.js";
import type { Price } from "../limits/claims.js";
import type { Limiter, Permit } from "../limits/limiter.js";
import { type AsyncResult, done, fail, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import type { Lifetime } from "../time/lifetime.js";
import type { VenueClock } from "../time/venue-clock.js";
import type { Endpoint } from "./endpoint.js";
import type { Network } from "./network.js";
import type { Encoded, Protocol, Refusal, Signer } from "./protocol.js";
import { BLANK, type Scrub, signerOf } from "./secrets.js";
import { type Reply, type Sent, USER_AGENT } from "./transport.js";
import { explain, inDoubt, judge, mayRepeat, retryAfterMs } from "./verdict.js";

/** Carries requests some other way than HTTP, such as over a trade socket. */
export interface Carrier {
  /** Waits until a request can be sent. A failure means that none was. */
  ready(call: Call): AsyncResult<void>;
  /** Signs and sends one request, once, and gives the whole reply or why there is none. */
  send(endpoint: Endpoint, params: object, signer: Signer, call: Call): Promise<Sent>;
}

/** Takes a request through the rate budget, the clock, signing, sending, classifying and decoding. */
export interface Pipeline {
  /** A write that may or may not have happened fails as `outcome_unknown`. */
  send<Params extends object, A>(
    endpoint: Endpoint<Params, A>,
    params: NoInfer<Params>,
    call: Call,
    carrier?: Carrier,
  ): AsyncResult<A>;
  /** The error for a refusal that came inside a successful reply, such as that of one item in a batch. */
  itemError(refusal: Refusal): ExchangeError;
  /** Fails if the Exchange is halted. `native` writes ask this. */
  readonly notHalted: () => Result<void>;
}

/** What a pipeline is built on. */
export interface PipelineParts {
  readonly config: CommonSettings;
  readonly network: Network;
  readonly limiter: Limiter;
  readonly venueClock: VenueClock;
  readonly lifetime: Lifetime;
  readonly emit: Emit;
  readonly scrub: Scrub;
  readonly notHalted: () => Result<void>;
  /** How long a lost `idempotent` write may still land, where its endpoint does not say. */
  settingLifeMs(): number;
}

/** One request on its way through the pipeline. */
interface Job<A> extends Price {
  readonly endpoint: Endpoint<never, A>;
  readonly params: object;
  readonly call: Call;
  readonly carrier: Carrier | undefined;
  /** When the latest attempt was signed, on the monotonic clock. */
  sentAt: number;
}

const MAX_ATTEMPTS = 4;
const MAX_BACKOFF_MS = 2000;

export function createPipeline(parts: PipelineParts, protocol: Protocol): Pipeline {
  const { config, network, limiter, venueClock, lifetime, emit, scrub } = parts;
  const { clock } = lifetime;

  async function run<A>(job: Job<A>): AsyncResult<A> {
    const { endpoint, call } = job;
    let doubt: Result<A> | undefined;
    let expiresAt = 0;
    for (let attempt = 1; ; attempt++) {
      const result = await attemptOnce(job, attempt);
      if (!isLeft(result)) {
        // A lost copy could still land and undo the caller's next change, so it is waited out.
        if (doubt) await lifetime.sleep(expiresAt - clock.monotonic(), call);
        return result;
      }
      const { kind } = result.left;
      // A later refusal does not settle an earlier attempt whose outcome is unknown.
      if (kind === "outcome_unknown")
        [doubt, expiresAt] = [result, job.sentAt + (endpoint.livesMs ?? parts.settingLifeMs())];
      if (attempt === MAX_ATTEMPTS || call.warms || !mayRepeat(endpoint, result.left)) return doubt ?? result;

      const delayMs = kind === "clock" ? 0 : backoffMs(clock, attempt, MAX_BACKOFF_MS);
      emit({ type: "retry", path: endpoint.path, attempt, delayMs, error: kind });
      const waited = await (kind === "clock" ? venueClock.sync(call) : lifetime.sleep(delayMs, call));
      if (isLeft(waited)) return doubt ?? (waited.left.kind === "aborted" ? waited : result);
    }
  }

  async function attemptOnce<A>(job: Job<A>, attempt: number): AsyncResult<A> {
    const { endpoint, call, carrier } = job;
    venueClock.notice();
    if (endpoint.signed && !venueClock.isTrusted()) await venueClock.beforeSigning(call);
    const ready = carrier ? await carrier.ready(call) : done;
    if (isLeft(ready)) return ready;
    const permit = await limiter.admit(protocol, endpoint, job, call);
    if (isLeft(permit)) return permit;

    job.sentAt = clock.monotonic();
    const sending = dispatch(job);
    if (isLeft(sending)) {
      permit.right.release(undefined);
      return sending;
    }
    const sent = await sending.right;
    const result = conclude(job, sent, permit.right);
    emit({
      type: "request",
      method: carrier ? "WS" : endpoint.method,
      path: endpoint.path,
      status: isLeft(sent) ? undefined : sent.right.status,
      durationMs: clock.monotonic() - job.sentAt,
      attempt,
      error: isLeft(result) ? result.left.kind : undefined,
    });
    return result;
  }

  /** Signs and sends. This comes after every wait, so that the timestamp is fresh and the guard current. */
  function dispatch({ endpoint, params, call, carrier }: Job<unknown>): Result<Promise<Sent>> {
    const alive = lifetime.check(call.signal);
    if (isLeft(alive)) return alive;
    const allowed = (endpoint.effect !== "read" && call.guard?.()) || done;
    if (isLeft(allowed)) return allowed;

    const signer = endpoint.signed ? signerOf(config, venueClock.timestamp()) : undefined;
    if (carrier && signer) return ok(carrier.send(endpoint, params, signer, call));
    const encoded = protocol.encode(endpoint, params, signer);
    if (isLeft(encoded)) return encoded;
    const { path = endpoint.path, query, headers, body } = encoded.right;
    const target = query ? `${path}?${query}` : path;
    const request = {
      method: endpoint.method,
      baseUrl: protocol.baseUrl,
      target,
      headers: named(headers),
      body,
    };
    return ok(network.transportFor(endpoint.effect)(request, call));
  }

  function conclude<A>(job: Job<A>, sent: Sent, permit: Permit): Result<A> {
    const { endpoint } = job;
    if (isLeft(sent)) {
      permit.release(undefined);
      const error = new ExchangeError(
        sent.left.kind,
        `${endpoint.method} ${endpoint.path}: ${sent.left.message}`,
      );
      return left(sent.left.sent && endpoint.effect !== "read" ? inDoubt(error) : error);
    }
    const reply = endpoint.echoesKey ? withoutKey(sent.right) : sent.right;
    const verdict = judge(protocol, endpoint, reply);
    permit.release(verdict.usage, protocol.counts?.(reply));
    if (!verdict.refusal) return ok(verdict.value);

    const { kind, code } = verdict.refusal;
    const message = `${endpoint.method} ${endpoint.path}: ${inWords(verdict.refusal)}`;
    const askedMs = retryAfterMs(reply) ?? protocol.pauseMs?.(reply, venueClock.now());
    if (verdict.isBan)
      return left(
        limiter.ban(protocol, endpoint, job, Math.max(protocol.banMs, askedMs ?? 0), message, code),
      );
    const resetAt = verdict.usage?.resetAt;
    const waitMs =
      kind === "rate_limited"
        ? permit.throttle(askedMs ?? (resetAt && resetAt - venueClock.now()), message)
        : undefined;
    const error = new ExchangeError(kind, message, { code, retryAfterMs: waitMs });
    if (verdict.isOfRow) markRowError(error);
    return left(endpoint.effect === "read" ? error : inDoubt(error));
  }

  function inWords(refusal: Refusal): string {
    return explain({ ...refusal, message: scrub(refusal.message) });
  }

  function withoutKey(reply: Reply): Reply {
    return { ...reply, body: reply.body.replaceAll(JSON.stringify(config.apiKey ?? BLANK), `"${BLANK}"`) };
  }

  return {
    notHalted: parts.notHalted,
    itemError: (refusal) =>
      inDoubt(new ExchangeError(refusal.kind, inWords(refusal), { code: refusal.code })),
    async send(endpoint, params, call, carrier) {
      if (endpoint.signed && config.apiKey === undefined) {
        return fail("auth", `${endpoint.path} is private. Set apiKey and apiSecret in the config.`);
      }
      if (endpoint.effect !== "read" && config.risk?.readOnly) {
        return fail("risk_limit", `${endpoint.path} is a write, and risk.readOnly is set.`);
      }
      const cost = endpoint.cost?.(params) ?? 1;
      const charges = protocol.charges?.(endpoint, params);
      return run({ endpoint, params, cost, charges, call, carrier, sentAt: 0 });
    },
  };
}

/** Adds our name, unless the adapter has given one. */
function named(headers: Encoded["headers"]): Encoded["headers"] {
  return "user-agent" in headers ? headers : { "User-Agent": USER_AGENT, ...headers };
}

import { requireFromApp } from "@perpkit/core/internal";
import type * as Msw from "msw";
import type { Simulator } from "./simulator.js";

const NO_MSW = "handlers needs the package msw. Run: npm install --save-dev msw";

/** Lets a list take your own handlers, whichever version of msw made them. */
interface Extendable {
  /** Adds handlers at the end. */
  push(...handlers: object[]): number;
  /** Adds handlers at the start, where they answer first. */
  unshift(...handlers: object[]): number;
  /** A new list, with these at the end. */
  concat<Own extends object>(...handlers: (Own | ConcatArray<Own>)[]): Own[];
}

/**
 * msw handlers that answer every request under `baseUrl` from a simulator, faults included. The default
 * is the URL in `simulator.config(venue)`. Sockets are not mocked: use `simulator.listen` for them.
 *
 * Each version of msw has a handler class of its own, so the type comes from where the result is used. To read
 * a handler's own members, name the type: `handlers<RequestHandler>(simulator)`.
 */
export function handlers<Handler = never>(
  simulator: Simulator,
  baseUrl: string = simulator.config("bybit").baseUrl,
): Handler[] & Extendable {
  const { HttpResponse, http } = requireFromApp("msw", handlers, NO_MSW) as typeof Msw;
  const root = `${new URL(baseUrl).href.replace(/\/$/, "")}/`;
  const handler = http.all(
    ({ request }) => request.url.startsWith(root),
    ({ request }) =>
      simulator.fetch(request).catch((error: unknown) => {
        if (error instanceof TypeError || request.signal.aborted) return HttpResponse.error();
        throw error;
      }),
  );
  return [handler] as Handler[] & Extendable;
}

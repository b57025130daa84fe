import { HttpResponse, http, type RequestHandler } from "msw";
import type { Simulator } from "./simulator.js";

/**
 * msw handlers that answer every request under `baseUrl` from a simulator, faults included. The default
 * is the URL in `simulator.config(venue)`. Sockets are not mocked: use `simulator.listen` for them.
 */
export function handlers(
  simulator: Simulator,
  baseUrl: string = simulator.config("bybit").baseUrl,
): RequestHandler[] {
  const root = `${new URL(baseUrl).href.replace(/\/$/, "")}/`;
  return [
    http.all(
      ({ request }) => request.url.startsWith(root),
      ({ request }) =>
        simulator.fetch(request).catch((error: unknown) => {
          if (error instanceof TypeError || request.signal.aborted) return HttpResponse.error();
          throw error;
        }),
    ),
  ];
}

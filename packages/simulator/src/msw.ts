import { requireFromApp } from "@perpkit/core/internal";
import type * as Msw from "msw";
import type { Simulator } from "./simulator.js";

const NO_MSW = "handlers needs the package msw. Run: npm install --save-dev msw";

/**
 * msw handlers that answer every request under `baseUrl` from a simulator, faults included. The default
 * is the URL in `simulator.config(venue)`. Sockets are not mocked: use `simulator.listen` for them.
 *
 * Each version of msw has a handler class of its own, so the type comes from where the result is used. To add to
 * the array or read from it, name the type: `handlers<RequestHandler>(simulator)`.
 */
export function handlers<Handler = never>(
  simulator: Simulator,
  baseUrl: string = simulator.config("bybit").baseUrl,
): Handler[] {
  const { HttpResponse, http } = requireFromApp("msw", handlers, NO_MSW) as typeof Msw;
  const root = `${new URL(baseUrl).href.replace(/\/$/, "")}/`;
  return [
    http.all(
      ({ request }) => request.url.startsWith(root),
      ({ request }) =>
        simulator.fetch(request).catch((error: unknown) => {
          if (error instanceof TypeError || request.signal.aborted) return HttpResponse.error();
          throw error;
        }),
    ) as Handler,
  ];
}

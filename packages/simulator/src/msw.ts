import { requireFromApp } from "@perpkit/core/internal";
import type * as Msw from "msw";
import type { Simulator } from "./simulator.js";

const NO_MSW = "handlers needs the package msw. Run: npm install --save-dev msw";

/** A `RequestHandler` of the app's own msw. Each version has a class of its own, which perpkit cannot name. */
// biome-ignore lint/suspicious/noExplicitAny: no other type fits the class of every version.
type RequestHandler = any;

/**
 * msw handlers that answer every request under `baseUrl` from a simulator, faults included. The default
 * is the URL in `simulator.config(venue)`. Sockets are not mocked: use `simulator.listen` for them.
 */
export function handlers(
  simulator: Simulator,
  baseUrl: string = simulator.config("bybit").baseUrl,
): RequestHandler[] {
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
    ),
  ];
}

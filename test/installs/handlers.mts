// The handlers must fit the types of the app's own msw, whichever version that is.

import { http, type RequestHandler } from "msw";
import { setupServer } from "msw/node";
import { createSimulator } from "perpkit/simulator";
import { handlers } from "perpkit/simulator/msw";

const simulator = createSimulator();
const own = http.get("http://127.0.0.1:2/own", () => new Response());
const server = setupServer(...handlers(simulator));
server.use(...handlers(simulator));
server.resetHandlers(own, ...handlers(simulator));

const kept = handlers(simulator);
setupServer(...kept, own);
setupServer(...[own, ...kept]);

export const annotated: RequestHandler[] = handlers(simulator);
export const later: RequestHandler[] = kept;
const growing = handlers(simulator);
growing.push(own);
growing.unshift(own);
setupServer(...growing, ...growing.concat(own), ...handlers(simulator).concat([own]));
console.log(handlers<RequestHandler>(simulator)[0]?.info.header);
// @ts-expect-error Unlike `any`, the result lets no misspelt member through.
kept[0].nonsense;

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { type AddressInfo, connect as dial, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import tls from "node:tls";
import { connect } from "perpkit";
import { createSimulator, type WireVenue } from "perpkit/simulator";
import { onTestFinished, vi } from "vitest";

export const TRANSPORTS = ["auto", "ky", "direct"] as const;

let pem: string | undefined;

/** A key and its certificate for 127.0.0.1, in one text. */
export function certificate(): string {
  const args = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=loopback";
  const more = "-addext subjectAltName=IP:127.0.0.1 -keyout -";
  pem ??= String(execFileSync("openssl", `${args} ${more}`.split(" "), { stdio: "pipe" }));
  return pem;
}

/** Has this process trust that certificate until the test ends. */
export function trust(): void {
  const original: any = tls.connect;
  const spy = vi
    .spyOn(tls, "connect")
    .mockImplementation((options: any) => original({ ...options, ca: certificate() }));
  onTestFinished(() => spy.mockRestore());
}

async function listen(server: http.Server, scheme: string) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => socket.destroy())));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { sockets, url: `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

const serverFor = (secure: boolean) =>
  secure ? https.createServer({ key: certificate(), cert: certificate() }) : http.createServer();

export type Answer = (response: ServerResponse, body: Buffer, request: IncomingMessage) => void;

/** The simulator behind a server of the test's own, which sees each request and can change how it is answered. */
export async function gateway(venue: WireVenue, { secure = false, prefix = "" } = {}) {
  const simulator = createSimulator({ rateLimits: false });
  const server = Object.assign(serverFor(secure), { keepAliveTimeout: 0 });
  const { url, sockets } = await listen(server, secure ? "https" : "http");
  const requests: IncomingMessage[] = [];
  const state: { answer: Answer } = { answer: (response, body) => response.end(body) };
  server.on("request", async (request: IncomingMessage, response: ServerResponse) => {
    requests.push(request);
    const { method, headers } = request;
    const body = method === "GET" ? undefined : await buffer(request);
    const reply = await simulator.fetch(url + request.url?.slice(prefix.length), {
      method,
      headers,
      body,
    } as any);
    response.statusCode = reply.status;
    state.answer(response, Buffer.from(await reply.arrayBuffer()), request);
  });
  const config = { ...simulator.config(venue), baseUrl: url + prefix, rateLimit: false };
  async function open(more: object = {}) {
    const exchange = await connect({ ...config, ...more } as any);
    onTestFinished(() => exchange.close());
    return exchange;
  }
  return { engine: simulator.engine, server, sockets, requests, state, config, open };
}

/** A CONNECT proxy that keeps all that its clients send through it. It refuses while `state.status` is not 200. */
export async function proxy({ secure = false } = {}) {
  const server = serverFor(secure);
  const { url, sockets } = await listen(server, secure ? "https" : "http");
  const state = { status: 200, seen: "", headers: "", login: "" };
  server.on("connect", (request: IncomingMessage, client: Socket) => {
    client.on("error", () => client.destroy());
    state.login = request.headers["proxy-authorization"] ?? "";
    if (state.status !== 200) return void client.end(`HTTP/1.1 ${state.status} No\r\n\r\n`);
    const upstream = dial(Number(request.url?.split(":")[1]), "127.0.0.1", () => {
      client.write(`HTTP/1.1 200 OK\r\n${state.headers}\r\n`);
      client.on("data", (data) => {
        state.seen += data.toString("latin1");
      });
      client.pipe(upstream).pipe(client);
    });
    upstream.on("error", () => client.destroy());
    client.on("close", () => upstream.destroy());
  });
  return { url, sockets, state };
}

import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { connect } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { expect, onTestFinished, test, vi } from "vitest";
import { telemetry } from "./telemetry.js";

function collectors() {
  const exporter = new InMemorySpanExporter();
  const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer(
    "test",
  );
  const points: any[] = [];
  const instrument = (name: string) => {
    const keep = (value: number, attributes: object) => void points.push({ name, value, ...attributes });
    return { add: keep, record: keep };
  };
  const meter: any = { createCounter: instrument, createHistogram: instrument, createGauge: instrument };
  const spans = (name = "") => exporter.getFinishedSpans().filter((span) => span.name.includes(name));
  return { onEvent: telemetry(tracer, meter), spans, points };
}

test("a session with faults becomes spans and metrics, with no credential in them", async () => {
  const { onEvent, spans, points } = collectors();
  const simulator = createSimulator();
  simulator.faults.skewClock(600_000);
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const exchange = await connect({ ...server.config("bybit"), onEvent });
  onTestFinished(() => exchange.close());
  const symbol = "BTC/USDT:USDT";

  simulator.faults.next("error_before", { match: "/v5/market/tickers" });
  await exchange.getTicker(symbol);
  simulator.faults.next("reset_after", { match: "/v5/order/create" });
  await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01", clientOrderId: "mine" });
  await exchange.watchOrderBook(symbol).next();

  await vi.waitFor(() => expect(spans("recover place")).toHaveLength(1));
  expect(spans("recover place")[0]).toMatchObject({
    attributes: { "perpkit.client_order_id": "mine" },
    status: { code: SpanStatusCode.UNSET },
    events: [{ name: "started" }, { name: "settled" }],
  });
  expect(spans("GET /v5/market/tickers")).toMatchObject([
    {
      kind: SpanKind.CLIENT,
      status: { code: SpanStatusCode.ERROR },
      attributes: { "http.response.status_code": 502, "error.type": "unavailable" },
    },
    { attributes: { "http.response.status_code": 200, "http.request.resend_count": 1 } },
  ]);
  const named = (name: string) => points.filter((point) => point.name === name);
  expect(named("perpkit.retries")).toMatchObject([{ value: 1, "error.type": "unavailable" }]);
  expect(named("perpkit.clock.offset")[0].value).toBeCloseTo(600, -2);
  expect(named("perpkit.connection.changes")).toContainEqual(
    expect.objectContaining({ "perpkit.state": "open" }),
  );
  expect(JSON.stringify([points, spans().map((span) => span.attributes)])).not.toMatch(
    /simulator-(key|secret)/,
  );
});

test("spans carry the events' own times, and a recovery that gives up is an error", async () => {
  const { onEvent, spans, points } = collectors();
  const [venue, time] = ["bybit", 1_700_000_010_000];
  const request = { method: "GET", path: "/a", status: 200, attempt: 1, error: undefined };
  const recovery = { operation: "cancel", symbol: "X", orderId: "7", clientOrderId: undefined } as const;
  onEvent({ type: "request", venue, time, durationMs: 2000, ...request });
  onEvent({ type: "recovery", venue, time, step: "started", ...recovery });
  onEvent({ type: "recovery", venue, time: time + 30_000, step: "gave_up", ...recovery });
  onEvent({ type: "throttle", venue, time, reason: "ban", waitMs: 1, message: "" });

  await vi.waitFor(() => expect(spans()).toHaveLength(2));
  expect(spans()).toMatchObject([
    { startTime: [1_700_000_008, 0], duration: [2, 0] },
    { name: "recover cancel", duration: [30, 0], status: { code: SpanStatusCode.ERROR } },
  ]);
  expect(points).toMatchObject([
    { name: "perpkit.request.duration", value: 2 },
    { name: "perpkit.throttles", value: 1, "perpkit.reason": "ban" },
  ]);
});

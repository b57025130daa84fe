// Feeds `onEvent` to OpenTelemetry: connect({ ...config, onEvent: telemetry(tracer, meter) }).

import { type Meter, type Span, SpanKind, SpanStatusCode, type Tracer } from "@opentelemetry/api";
import type { ExchangeEvent } from "perpkit";

type Event<Type extends ExchangeEvent["type"]> = Extract<ExchangeEvent, { type: Type }>;

/** A listener that makes a span of each request and each recovery, and metrics of the rest. */
export function telemetry(tracer: Tracer, meter: Meter): (event: ExchangeEvent) => void {
  const durations = meter.createHistogram("perpkit.request.duration", { unit: "s" });
  const retries = meter.createCounter("perpkit.retries");
  const throttles = meter.createCounter("perpkit.throttles");
  const connections = meter.createCounter("perpkit.connection.changes");
  const skipped = meter.createCounter("perpkit.markets.skipped");
  const skippedRows = meter.createCounter("perpkit.rows.skipped");
  const clockOffset = meter.createGauge("perpkit.clock.offset", { unit: "s" });
  const traceRecovery = recoveryTracer(tracer);

  return (event) => {
    const venue = { "perpkit.venue": event.venue };
    switch (event.type) {
      case "request":
        traceRequest(tracer, event);
        return durations.record(event.durationMs / 1000, { ...venue, "url.path": event.path });
      case "recovery":
        return traceRecovery(event);
      case "retry":
        return retries.add(1, { ...venue, "error.type": event.error });
      case "throttle":
        return throttles.add(1, { ...venue, "perpkit.reason": event.reason });
      case "connection":
        return connections.add(1, { ...venue, "perpkit.socket": event.name, "perpkit.state": event.state });
      case "clock":
        return clockOffset.record(event.offsetMs / 1000, venue);
      case "market_skipped":
        return skipped.add(1, venue);
      case "row_skipped":
        return skippedRows.add(1, venue);
    }
  };
}

/** The event comes when the request has ended, so its span is dated back. */
function traceRequest(tracer: Tracer, event: Event<"request">): void {
  const span = tracer.startSpan(`${event.method} ${event.path}`, {
    kind: SpanKind.CLIENT,
    startTime: new Date(event.time - Math.round(event.durationMs)),
    attributes: {
      "perpkit.venue": event.venue,
      "http.request.method": event.method,
      "url.path": event.path,
      "http.response.status_code": event.status,
      "http.request.resend_count": event.attempt - 1,
      "error.type": event.error,
    },
  });
  if (event.error) span.setStatus({ code: SpanStatusCode.ERROR });
  span.end(new Date(event.time));
}

/** One span runs from the loss of a write's reply until its outcome is known or given up on. */
function recoveryTracer(tracer: Tracer): (event: Event<"recovery">) => void {
  const running = new Map<string, Span>();
  return ({ venue, operation, step, symbol, orderId, clientOrderId, time }) => {
    const key = [venue, operation, symbol, clientOrderId ?? orderId].join(" ");
    const attributes = {
      "perpkit.venue": venue,
      "perpkit.symbol": symbol,
      "perpkit.order_id": orderId,
      "perpkit.client_order_id": clientOrderId,
    };
    const at = new Date(time);
    const span = running.get(key) ?? tracer.startSpan(`recover ${operation}`, { startTime: at, attributes });
    span.addEvent(step, at);
    if (step === "started" || step === "resent") {
      running.set(key, span);
      return;
    }
    if (step === "gave_up") span.setStatus({ code: SpanStatusCode.ERROR, message: "outcome_unknown" });
    span.end(at);
    running.delete(key);
  };
}

import type { ExchangeEvent } from "@perpkit/connect";
import type { Screen } from "../output/screen.js";
import { type Tone, toned, utc } from "../output/text.js";

/** The same alert is not repeated within this time. */
const QUIET_MS = 60_000;

type Alert = readonly [tone: Tone, text: string];

/** Shows the events that whoever runs a strategy must know of, on a terminal and in a log alike. */
export function alerter(screen: Screen): (event: ExchangeEvent) => void {
  const recent = new Map<string, number>();
  const down = new Set<string>();

  function alertOf(event: ExchangeEvent): Alert | undefined {
    switch (event.type) {
      case "client_stop":
        if (event.step === "abandoned") return ["warn", event.message];
        if (event.step !== "failed") return undefined;
        return ["bad", `${event.symbol} ${event.side} may lack its ${event.stop}. ${event.message}`];
      case "dead_man_switch":
        if (event.state === "armed")
          return down.delete(event.type) ? ["good", "The dead man's switch is armed again."] : undefined;
        down.add(event.type);
        return [
          "bad",
          `The dead man's switch ${event.state === "lost" ? "is lost" : "has lapsed"}. ${event.reason ?? ""}`,
        ];
      case "recovery": {
        if (event.step !== "gave_up") return undefined;
        const order = `${event.clientOrderId ?? event.orderId} on ${event.symbol}`;
        return ["bad", `It is unknown whether the call to ${event.operation} order ${order} took effect.`];
      }
      case "throttle":
        return event.reason === "ban" || event.reason === "store_lost" ? ["bad", event.message] : undefined;
      case "connection":
        if (event.state === "open" && down.delete(event.name))
          return ["good", `The ${event.name} socket is back.`];
        if (event.state !== "lost" || down.has(event.name)) return undefined;
        down.add(event.name);
        return ["warn", `The ${event.name} socket is down, and is being reconnected: ${event.reason}`];
      case "row_skipped":
        return ["warn", `A row from the venue was left out. ${event.reason}`];
      default:
        return undefined;
    }
  }

  return (event) => {
    const alert = alertOf(event);
    if (!alert) return;
    const [tone, text] = alert;
    for (const [shown, time] of recent) if (event.time - time >= QUIET_MS) recent.delete(shown);
    // A change of state is always news.
    if (recent.has(text) && event.type !== "connection" && event.type !== "dead_man_switch") return;
    recent.set(text, event.time);
    screen.note([[toned("faint", `${utc(event.time)} `), toned(tone, text)]]);
  };
}

import type { BybitNative, CallOptions } from "@perpkit/connect";
import { type Finding, ok } from "./finding.js";

/** Whether Bybit would take a dead man's switch of this length on this account. */
export async function checkDisconnectCancel(
  native: BybitNative,
  afterMs: number,
  call: CallOptions,
): Promise<Finding> {
  if (afterMs % 1000 !== 0 || afterMs < 3000 || afterMs > 300_000) {
    const remedy = "Give whole seconds, from 3000 to 300000 ms.";
    return { status: "fail", detail: `Bybit does not take ${afterMs} ms.`, remedy };
  }
  if ((await native.getApiKey({}, call)).readOnly) {
    const remedy = "Use a key that may trade.";
    return { status: "fail", detail: "A read-only key cannot set the window.", remedy };
  }
  const rows = await native.getDisconnectCancel({}, call);
  const seconds = rows.find((row) => row.product === "DERIVATIVES" && row.dcpStatus === "ON")?.timeWindow;
  if (seconds === undefined) {
    return {
      status: "fail",
      detail: "Bybit has not enabled disconnect-cancel for this account's derivatives.",
      remedy:
        "Ask your Bybit account manager for it, or remove cancelAfterMs. It is for institutional accounts.",
    };
  }
  const change = seconds * 1000 === afterMs ? "" : " Connecting will change it, which takes about 10 s.";
  return ok(`Disconnect-cancel is enabled, with a window of ${seconds} s.${change}`);
}

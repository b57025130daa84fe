import type { CallOptions, Exchange, Market } from "@perpkit/core";
import type { Doctor, VenueChecks } from "@perpkit/core/adapter";
import { judgeKey, KEY_REMEDIES } from "../key-check.js";
import type { BybitLegacyNative } from "./index.js";

export const doctor: Doctor<BybitLegacyNative> = { ...KEY_REMEDIES, orderSizeField: "qty", checks };

function checks(
  { native }: Exchange<BybitLegacyNative>,
  { id: symbol }: Market,
  call: CallOptions,
): VenueChecks {
  return {
    async permissions() {
      const [key, ...others] = await native.getApiKeys({}, call);
      if (!key || others.length > 0)
        return { status: "skip", detail: "The reply does not single out this key." };
      return judgeKey({ isReadOnly: key.read_only === true, grants: key.permissions, ips: key.ips });
    },
    publicReads: {
      getAnnouncements: () => native.getAnnouncements({}, call),
    },
    signedReads: {
      getRiskLimits: () => native.getRiskLimits({}, call),
      getPositions: () => native.getPositions({}, call),
      getLeverage: () => native.getLeverage({}, call),
      getPreviousFundingRate: () => native.getPreviousFundingRate({ symbol }, call),
      getPreviousFunding: () => native.getPreviousFunding({ symbol }, call),
      getPredictedFunding: () => native.getPredictedFunding({ symbol }, call),
      getWithdrawals: () => native.getWithdrawals({}, call),
    },
  };
}

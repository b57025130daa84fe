import type { CommonSettings } from "../config/common.js";
import { type ExchangeError, isTransient } from "../errors.js";
import type { Signer } from "../http/protocol.js";
import { signerOf } from "../http/secrets.js";
import type { Clock } from "../time/clock.js";
import type { VenueClock } from "../time/venue-clock.js";
import { Patience } from "./patience.js";

/** The logins of one socket: what to sign them with, and when a refusal means that the keys are bad. */
export class Login {
  private readonly config: CommonSettings;
  private readonly venueClock: VenueClock;
  private readonly patience: Patience;
  private wasClockTrusted = true;

  constructor(config: CommonSettings, clock: Clock, venueClock: VenueClock) {
    this.config = config;
    this.venueClock = venueClock;
    this.patience = new Patience(clock);
  }

  signer(): Signer {
    this.wasClockTrusted = this.venueClock.isTrusted();
    return signerOf(this.config, this.venueClock.timestamp());
  }

  noteSuccess(): void {
    this.patience.noteSuccess();
  }

  /** Takes in a refusal, and says whether it is known to last. */
  noteRefusal(error: ExchangeError, mayBeLate: boolean): boolean {
    if (mayBeLate || error.kind === "clock") this.venueClock.distrust();
    if (isTransient(error) || (mayBeLate && !this.wasClockTrusted)) return false;
    // Keys that have never worked, and that the venue names as the cause, are not worth another try.
    return (!mayBeLate && !this.patience.hasWorked) || this.patience.noteRefusal();
  }
}

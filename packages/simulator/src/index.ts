export type { Engine } from "./engine/engine.js";
export type * from "./engine/inputs.js";
export type { EngineMarket } from "./engine/market.js";
export type { EngineRefusal } from "./engine/refusal.js";
export type * from "./engine/rows.js";
export type { Brand, BrandWays, WireVenue } from "./fronts/index.js";
export type { Lag } from "./lag/lag.js";
export {
  createSimulator,
  type Simulator,
  type SimulatorOptions,
  type SimulatorServer,
  type VenueConfig,
} from "./simulator.js";
export {
  createVirtualTime,
  type RunOptions,
  type VirtualTime,
  type VirtualTimeOptions,
} from "./time/virtual-time.js";
export type {
  FaultKind,
  FaultOptions,
  FaultRule,
  Faults,
  RequestFault,
  SimulatedRequest,
  SocketFault,
} from "./wire/faults.js";
export type { Credentials, Heartbeats } from "./wire/front.js";
export type { Stats } from "./wire/gateway.js";
export type { RateLimitOptions } from "./wire/limits.js";
export type { Latency } from "./wire/network.js";

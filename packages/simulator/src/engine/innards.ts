import type { World } from "./state.js";

/** What lies behind an engine's calls, for the parts of the simulator that drive it by rules of their own. */
export interface Innards {
  readonly world: World;
  /** Tells the listeners of what has changed in the world. */
  publish(): void;
}

export const innards: WeakMap<object, Innards> = new WeakMap();

// The types by which `connect` has a literal checked, and yet takes a config whose venue is known only at run time.

import type { CommonConfig } from "@perpkit/core";
import type { Config, VenueName } from "./config.js";

/** The field names that any member of a union has. */
type KeyOfAny<A> = A extends unknown ? keyof A : never;

/** A field's type in those members of a union that have it. */
type FieldOfAny<A, K> = A extends unknown ? A[K & keyof A] : never;

/** Every built-in venue's own config fields, each optional. */
type OwnFields = {
  readonly [K in Exclude<KeyOfAny<Config>, keyof CommonConfig | "venue" | "follow">]?: FieldOfAny<Config, K>;
};

/** A config whose venue is chosen at run time. It may have any venue's fields, and `connect` checks that they fit. */
export interface ComputedConfig extends CommonConfig, OwnFields {
  /** The venue's name. `connect` refuses one that is missing or unknown. */
  readonly venue: VenueName | (string & {}) | undefined;
  /** On `paper`: the config of the venue whose markets and prices to trade on. By default prices are simulated. */
  readonly follow?: ComputedConfig | undefined;
}

/** Includes `true` unless the type is a single name. */
type IsOpen<Name, Whole = Name> = string extends Name
  ? true
  : Name extends unknown
    ? [Whole] extends [Name]
      ? false
      : true
    : never;

/** The `venue` of a config's `follow`, if it has one. */
type Followed<C> = FieldOfAny<NonNullable<FieldOfAny<C, "follow">>, "venue">;

/**
 * What `connect` takes. The compiler refuses an unknown field only where a literal meets a type that was not inferred
 * from it, so the last branch is never taken: it is there for `C` to be inferred from.
 */
export type ConfigArgument<C extends Config | ComputedConfig> = [C] extends [unknown]
  ? true extends IsOpen<C["venue"]> | IsOpen<Followed<C>>
    ? Config | ComputedConfig
    : Config
  : C;

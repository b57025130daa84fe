// What perpkit's own packages have in common. It is no part of the API, and may change in any release.

export { DEFAULT_LATENESS } from "./account/timeline.js";
export { sharedByCopies } from "./copies.js";
export { requireFromApp, resolveFromApp } from "./util/app-library.js";
export { importLazily } from "./util/import-lazily.js";

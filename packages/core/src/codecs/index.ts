export * from "./containers.js";
export * from "./scalars.js";

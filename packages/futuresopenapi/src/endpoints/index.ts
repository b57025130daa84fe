export * from "./account.js";
export * from "./market.js";
export * from "./orders.js";

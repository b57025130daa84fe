import { expect, it } from "vitest";
import { networkCode } from "./transport.js";

const refusal = (message: string) => Object.assign(new Error(message), { name: "NotCapable" });

it.each([
  ['Requires net access to "127.0.0.1:2", run again with the --allow-net flag', "Deno needs --allow-net"],
  ['Requires sys access to "ca", run again with the --allow-sys flag', "Deno needs --allow-sys"],
  ["Something else about 127.0.0.1", "no error code"],
])("names the permission that Deno refused, and nothing more: %s", (message, code) => {
  expect(networkCode(refusal(message))).toBe(code);
});

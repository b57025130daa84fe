import { expect, it } from "vitest";
import { hostsFor } from "./hosts.js";

it.each([
  [undefined, "https://api.bybit.com", "wss://stream.bybit.com", "wss://stream.bybit.com"],
  ["live", "https://api.bybit.com", "wss://stream.bybit.com", "wss://stream.bybit.com"],
  [
    "testnet",
    "https://api-testnet.bybit.com",
    "wss://stream-testnet.bybit.com",
    "wss://stream-testnet.bybit.com",
  ],
  ["demo", "https://api-demo.bybit.com", "wss://stream.bybit.com", "wss://stream-demo.bybit.com"],
] as const)("knows the hosts of environment %s", (environment, rest, publicStream, privateStream) => {
  expect(hostsFor({ environment })).toEqual({ rest, publicStream, privateStream });
});

it("sends sockets to the host of baseUrl, never to a built-in one, unless streamUrl is set", () => {
  const baseUrl = "http://127.0.0.1:2/prefix";
  const both = (stream: string) => ({ rest: baseUrl, publicStream: stream, privateStream: stream });
  expect(hostsFor({ environment: "live", baseUrl })).toEqual(both("ws://127.0.0.1:2"));
  expect(hostsFor({ baseUrl, streamUrl: "ws://127.0.0.1:3" })).toEqual(both("ws://127.0.0.1:3"));
});

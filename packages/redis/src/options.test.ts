import { inspect } from "node:util";
import { expect, test } from "vitest";
import { redisStore } from "./index.js";
import { readOptions } from "./options.js";

const url = "redis://:pw9@127.0.0.1:1";

test.each([
  [undefined, "takes an object"],
  ["redis://:pw9@h", "takes an object"],
  [{}, "url is required"],
  [{ url: undefined }, "url is required"],
  [{ url: "" }, "must be a URL"],
  [{ url: "http://:pw9@127.0.0.1" }, "starts with redis:// or rediss://"],
  [{ url: "redis:///3" }, "must name a host"],
  [{ url: `${url}/cache` }, "database number"],
  [{ url: "redis://user:12/pw9@127.0.0.1" }, "database number"],
  [{ url: "redis://127.0.0.1?password=pw9" }, "no query"],
  [{ url: "redis://:pw9%@127.0.0.1" }, "Write % as %25"],
  [{ url, prefix: " " }, "prefix is empty"],
  [{ url, processes: 0 }, "processes must be a whole number"],
  [{ url, timeoutMs: 0.5 }, "timeoutMs must be a whole number"],
  [{ url, prefx: "a" }, "prefx is not a known field"],
])("%j is refused without its password", async (options: any, words) => {
  const error = await (async () => redisStore(options))().catch((thrown) => thrown);
  expect(error).toMatchObject({ kind: "config", message: expect.stringContaining(words) });
  expect(inspect(error)).not.toContain("pw9");
});

test("every part of the URL is read", () => {
  expect(readOptions({ url: "rediss://me:a%40b@[::1]/3" })).toEqual({
    server: { host: "::1", port: 6379, db: 3, username: "me", password: "a@b", secure: true },
    prefix: "perpkit",
    processes: 4,
    timeoutMs: 250,
  });
});

// In an app that has none of the three libraries, each entry loads, and its call says what to install.

import assert from "node:assert";
import { describeConformance } from "perpkit/conformance";
import { redisStore } from "perpkit/redis";
import { createSimulator } from "perpkit/simulator";
import { handlers } from "perpkit/simulator/msw";

const refusal = (message) => ({ name: "ExchangeError", kind: "config", message });

assert.throws(() => redisStore({ url: "redis://127.0.0.1:2" }), refusal(/npm install ioredis$/));
assert.throws(() => handlers(createSimulator()), refusal(/npm install --save-dev msw$/));
assert.throws(() => describeConformance("mine", () => {}), refusal(/npm install --save-dev vitest$/));

import { expect, it } from "vitest";
import { fillsCsv } from "./csv.js";
import { fill } from "./run.fixture.js";

it("writes a header, and exact numbers with their signs", () => {
  const fills = [fill(1, "sell 0.00000001 at 100.5, closed 0.00000001, pnl -20.25, fee -0.01")];
  expect(fillsCsv({ fills })).toBe(
    "time,symbol,side,price,quantity,closed,pnl,fee,currency,liquidity,cause,id,orderId,clientOrderId\r\n" +
      "2025-01-01T01:00:00.000Z,BTC/USDT:USDT,sell,100.5,0.00000001,0.00000001,-20.25,-0.01,USDT,taker,order,f1,o1,\r\n",
  );
});

it.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["-a", "'-a"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["  =1", "'  =1"],
  ["＝1", "'＝1"],
  ["\tx", `"'\tx"`],
  ["a;=1", `"a;'=1"`],
  ['a,"b"\nc', `"a,""b""\nc"`],
  ["'quoted", "''quoted"],
  ["1234567890123456789", "'1234567890123456789"],
  ["007", "'007"],
  ["12e34", "'12e34"],
  ["42", "42"],
  ["grid-1", "grid-1"],
])("writes the text %j as %j", (clientOrderId, cell) => {
  const fills = [{ ...fill(1, "buy 1 at 1"), clientOrderId }];
  expect(fillsCsv({ fills }).split(",o1,")[1]).toBe(`${cell}\r\n`);
});

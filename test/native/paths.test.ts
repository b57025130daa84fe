import { paper } from "@perpkit/simulator/paper";
import { connect } from "perpkit";
import { codec, createNative, type Endpoint, escapeQuery, map, ok, type Venue } from "perpkit/adapter";
import { expect, it } from "vitest";

it("sends any method, to a path that holds a parameter", async () => {
  const remove: Endpoint<{ id: string }, void> = {
    method: "DELETE",
    path: "/orders/{id}",
    signed: false,
    effect: "cancel",
    reply: codec.nothing,
  };
  const venue: Venue<object, any> = {
    name: "restful",
    settings: {},
    async create(context) {
      const api = context.pipeline({
        baseUrl: "http://127.0.0.1:2",
        json: "native",
        banMs: 1000,
        sharedBuckets: () => [],
        encode: ({ path }, { id }: any) =>
          ok({ path: path.replace("{id}", escapeQuery(id)), query: "", headers: {}, body: undefined }),
        classify: () => undefined,
      });
      return map(await paper.create(context), (adapter) => ({
        ...adapter,
        native: createNative("restful", api, { remove }),
      }));
    },
  };
  const sent: string[] = [];
  const fetch = async (request: any) => {
    sent.push(`${request.method} ${request.url}`);
    return Response.json({});
  };
  const exchange = await connect({ venue, fetch });
  await exchange.native.remove({ id: "a/1" });
  await exchange.close();
  expect(sent).toEqual(["DELETE http://127.0.0.1:2/orders/a%2F1"]);
});

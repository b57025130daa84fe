import { type Balance, connect, type Decimal } from "perpkit";
import {
  type Adapter, codec, createNative, type Endpoint, fail, map, type NativeOf, type NoParams, ok,
  type Protocol, type Row, setting, type Venue,
} from "perpkit/adapter";

declare function protocolFor(baseUrl: string): Protocol;
declare const theRest: Omit<Adapter, "native" | "getBalances">;

type WalletRow = Row & { coin: string; balance: Decimal };

const endpoints = {
  getWallets: {
    method: "GET",
    path: "/wallets",
    signed: true,
    effect: "read",
    reply: codec.list(codec.row<WalletRow>({ coin: codec.id, balance: codec.decimal })),
  } as Endpoint<NoParams, WalletRow[]>,
};

function toBalance({ coin, balance, raw }: WalletRow): Balance {
  return { currency: coin, total: balance, available: undefined, equity: undefined, unrealizedPnl: undefined, raw };
}

const acme: Venue<{ subAccount?: string }, NativeOf<typeof endpoints>> = {
  name: "acme",
  settings: { subAccount: setting.text("The sub-account to trade on") },
  create({ config, pipeline }) {
    if (!config.baseUrl) return fail("config", "baseUrl is missing.");
    const api = pipeline(protocolFor(config.baseUrl));
    return ok({
      ...theRest,
      native: createNative("acme", api, endpoints),
      getBalances: async (call) => map(await api.send(endpoints.getWallets, {}, call), (rows) => rows.map(toBalance)),
    });
  },
};

const exchange = await connect({ venue: acme, baseUrl: "https://api.acme.example" });

export const NAME: { contractName: string } = { contractName: "E-BTC-USDT" };

export const BID: Record<string, string | number> = {
  ...NAME,
  side: "BUY",
  open: "OPEN",
  positionType: 1,
  type: "LIMIT",
  volume: 10,
  price: "50000",
};

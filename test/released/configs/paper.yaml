venue: paper
seed: 7
positionMode: hedge
tickMs: 3600000
balances:
  BTC: 1
risk:
  maxOrderValue: 2500

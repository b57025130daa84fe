venue: paper
balances:
  BTC: 1
follow:
  venue: bybit
  baseUrl: ${VENUE_URL}
risk:
  maxOrderValue: 2500

# yaml-language-server: $schema=./node_modules/perpkit/dist/config.schema.json
venue: Bybit
baseUrl: ${VENUE_URL}/
apiKey: ${VENUE_KEY}
apiSecret: ${VENUE_SECRET}
timeoutMs: "20000"
recvWindowMs: 10000.0
recoveryMs: 30000
transport: ky
allowInsecure: false
orderEntry: socket
risk:
  maxOrderValue: 2500
  maxPositionValue: 10000
  maxPriceDeviation: 0.05
  readOnly: false
rateLimit:
  maxWaitMs: 30000
  maxQueue: 100
  account: main
  egress: office
streams:
  pollMs: 100
  reconcileMs: 15000
  overlapMs: 30000
  silenceMs: 30000
  maxQueue: 1000

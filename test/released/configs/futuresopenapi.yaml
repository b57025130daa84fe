venue: futuresopenapi
baseUrl: ${VENUE_URL}
apiKey: ${VENUE_KEY}
apiSecret: ${VENUE_SECRET}
maxSlippage: 0.01
versionHeader: true
marginMode: cross
heartbeat: server
errorCodes: { "-1147": insufficient_funds }
risk: { maxOrderValue: 2500 }

venue: bybit
environment: testnet
apiKey: 00123456789012345678901
apiSecret: ${VENUE_SECRET}
streamUrl: wss://stream.bybit.example
proxy: http://user:password@proxy.example:3128

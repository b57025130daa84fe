venue: futuresopenapi
brand: koinbay

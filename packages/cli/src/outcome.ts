import { ExchangeError } from "@perpkit/connect";

/** The value of a call, or the error with which it failed. */
export async function outcomeOf<A>(call: Promise<A>): Promise<A | ExchangeError> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof ExchangeError) return error;
    throw error;
  }
}

// Prints the funding gaps between the venues that two config files name.

import { connect, loadConfig } from "perpkit";
import { rankFunding, type Scanned } from "./funding-scanner.js";

const [first, second, hours] = process.argv.slice(2);
if (!first || !second || (hours !== undefined && !/^[1-9]\d*$/.test(hours))) {
  console.error(
    "Usage: funding-scanner-run <config file> <config file> [hours to assume, where a venue gives no period]",
  );
  process.exit(2);
}

async function open(name: string): Promise<Scanned> {
  const intervalMs = hours === undefined ? undefined : Number(hours) * 3_600_000;
  return { name, exchange: await connect(await loadConfig(name)), intervalMs };
}

const venues = await Promise.all([open(first), open(second)]);
try {
  const { carries, unranked } = await rankFunding(...venues);
  for (const { symbol, yearly, shortOn, longOn, doubts } of carries) {
    const pair = `${yearly.mul(100).round(2, "nearest")}% a year, short on ${shortOn}, long on ${longOn}`;
    console.log(`${symbol}: ${pair}${doubts.length > 0 ? ` (but ${doubts.join(", and ")})` : ""}`);
  }
  if (unranked.length > 0) console.log(`No funding period is known for ${unranked.join(", ")}.`);
} finally {
  await Promise.all(venues.map(({ exchange }) => exchange.close()));
}

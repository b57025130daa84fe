// The table of round trips, a page at a time, so that its length does not slow the browser.

import type { PageTrip } from "../src/report/page-data.js";
import type { Charts } from "./charts.js";
import { element, fixed } from "./dom.js";

const PAGE = 20;

const ORDERS: Readonly<Record<string, (a: PageTrip, b: PageTrip) => number>> = {
  oldest: () => 0,
  newest: (a, b) => b[1] - a[1],
  best: (a, b) => b[2] - a[2],
  worst: (a, b) => a[2] - b[2],
  longest: (a, b) => b[1] - b[0] - (a[1] - a[0]),
};

export function showTrips(all: readonly PageTrip[], charts: Charts): void {
  const [previous, next, order] = [element("#previous"), element("#next"), element("#order")];
  let [trips, first] = [all, 0];

  function turnTo(index: number): void {
    first = index;
    const page = trips.slice(first, first + PAGE);
    element("#trips tbody").replaceChildren(...page.map((trip) => rowOf(trip, charts)));
    const [from, to, count] = [first + 1, first + page.length, all.length].map((each) => fixed(each, 0));
    element("#page").textContent = `${from} to ${to} of ${count}`;
    previous.toggleAttribute("disabled", first === 0);
    next.toggleAttribute("disabled", first + PAGE >= all.length);
  }

  function sort(): void {
    if (order instanceof HTMLSelectElement) trips = all.toSorted(ORDERS[order.value]);
    turnTo(0);
  }

  previous.onclick = () => turnTo(first - PAGE);
  next.onclick = () => turnTo(first + PAGE);
  order.onchange = sort;
  sort();
}

function rowOf([openedAt, closedAt, result, opened, ...cells]: PageTrip, charts: Charts): HTMLElement {
  const link = document.createElement("a");
  link.href = "#charts";
  link.title = "Show on the charts";
  link.textContent = opened;
  const margin = Math.max(closedAt - openedAt, 1000);
  link.onclick = () => charts.show(openedAt - margin, closedAt + margin);

  const row = document.createElement("tr");
  for (const content of [link, ...cells]) row.insertCell().append(content);
  if (result !== 0) row.lastElementChild?.classList.add(result > 0 ? "gain" : "loss");
  return row;
}

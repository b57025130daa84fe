// The script of the HTML report. It runs in the browser, and the build embeds it in the package.

import "uplot/dist/uPlot.min.css";
import "./theme.css";
import "./report.css";
import type { PageData } from "../src/report/page-data.js";
import { Charts } from "./charts.js";
import { element } from "./dom.js";
import { drawEquity } from "./equity.js";
import { drawPrice } from "./price.js";
import { showTrips } from "./trips.js";

const data: PageData = JSON.parse(element("#data").textContent ?? "");
const charts = new Charts(data.since, data.until);
drawEquity(charts, data);
for (const [index, market] of data.markets.entries()) drawPrice(charts, element(`#price-${index}`), market);
if (data.trips.length > 0) showTrips(data.trips, charts);

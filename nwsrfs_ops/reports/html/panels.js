"use strict";

// The charts of a run. They share one window of time, and each is redrawn for it from the whole series.
const panels = [...document.querySelectorAll(".chart.panel")].map(place => ({ place, ...chartContent(place) }));
const stamped = text => Date.parse(`${text}Z`);
const START = stamped(panels[0].start);
const WHOLE = [START, stamped(panels[0].end)];
const FIRST_DAY = stamped(panels[0].firstDay); // when the deck's day began
const DAY_STARTS = new Date(FIRST_DAY).getUTCHours() * HOUR;
const LAST_OBSERVED = panels[0].lastObserved && stamped(panels[0].lastObserved); // null unless the run is a forecast
const ALWAYS_DRAWN = 8; // the others wait until they are scrolled to
const MARGIN = { l: 58, r: 10, t: 26, b: 40 };
const view = { window: WHOLE, log: false };

// Plotly would shift a number by the reader's time zone, so it gets text.
const timeText = time => new Date(time).toISOString().slice(0, 19).replace("T", " ");
const timeOf = text => Date.parse(text.length > 10 ? `${text.replace(" ", "T")}${text.length < 14 ? ":00" : ""}Z` : text);

function lineTrace(panel, trace, pixels) {
  const points = linePoints(trace, stamped(trace.start), view.window, pixels);
  const dense = view.window[1] - view.window[0] > 2 * pixels * trace.interval * HOUR;
  if (!points.length) points.push([view.window[0], null]); // keeps it in the legend
  return {
    x: points.map(point => timeText(point[0])),
    y: points.map(point => point[1]),
    mode: trace.style === "points" ? "markers" : "lines",
    line: { color: trace.colour, width: dense ? 1 : 1.5, shape: trace.style === "steps" && !dense ? "hvh" : "linear", simplify: false },
    marker: { color: trace.colour, size: 5, symbol: "circle-open" },
    hovertemplate: `%{y:,.5~r} ${panel.unit}`,
  };
}

// One filled outline for each form: thousands of bars would be slow.
function stackedTraces(panel, edge) {
  let below = [];
  return panel.traces.map((trace, number) => {
    const sums = totals(trace, START, view.window, edge);
    const tops = sums.map((sum, i) => sum[2] + (below[i] ?? 0));
    const padded = list => [list[0], ...list, list.at(-1)];
    below = tops;
    return {
      x: [sums[0][0], ...sums.map(sum => (sum[0] + sum[1]) / 2), sums.at(-1)[1]].map(timeText),
      y: padded(tops),
      customdata: padded(sums.map(sum => sum[2])),
      mode: "lines",
      line: { shape: "hvh", width: 0, color: trace.colour, simplify: false },
      fill: number ? "tonexty" : "tozeroy",
      fillcolor: trace.colour,
      hovertemplate: `%{customdata:,.2f} ${panel.unit}`,
    };
  });
}

// Traces, not shapes, so that a click in the legend hides one and lets the hydrograph fill the chart.
function levelTraces(panel) {
  return panel.levels.map(({ name, y, colour }) => ({
    name, x: view.window.map(timeText), y: [y, y], mode: "lines", hoverinfo: "skip",
    line: { color: colour, width: 1.5, dash: "dash" },
  }));
}

// A line at the last observed time, and a shade over what follows it.
function forecastMarks() {
  if (LAST_OBSERVED === null) return { shapes: [], annotations: [] };
  const x = timeText(LAST_OBSERVED), upright = { yref: "paper", y0: 0, y1: 1, x0: x };
  const isLate = LAST_OBSERVED - view.window[0] > 0.3 * (view.window[1] - view.window[0]);
  return {
    shapes: [
      { ...upright, type: "rect", x1: timeText(WHOLE[1]), layer: "below", line: { width: 0 }, fillcolor: "rgba(0, 114, 178, 0.06)" },
      { ...upright, type: "line", x1: x, line: { width: 1, color: "#47525d" } },
    ],
    annotations: [{
      text: "Last observed", x, yref: "paper", y: 1, yanchor: "top", xanchor: isLate ? "right" : "left",
      showarrow: false, font: { size: 11, color: "#47525d" },
    }],
  };
}

function bandShapes(panel) {
  const across = { xref: "paper", x0: 0, x1: 1 };
  const whole = height => Math.round(height).toLocaleString("en");
  return panel.bands.flatMap(({ name, low, high }, number) => [
    {
      ...across, type: "rect", y0: low, y1: high, layer: "below", line: { width: 0 },
      fillcolor: `rgba(110, 100, 80, ${[0.14, 0.28, 0.42][number % 3]})`,
      showlegend: true, name: `${name}, ${whole(low)} to ${whole(high)} ${panel.unit}`,
    },
    ...[low, high].map(y => ({ ...across, type: "line", y0: y, y1: y, line: { width: 1, dash: "dot", color: "#333" } })),
  ]);
}

// On a narrow screen the legend takes a line for each entry.
function fitHeight({ place, height, traces, bands, levels }) {
  const entries = traces.length + bands.length + levels.length;
  const fitted = height + (place.clientWidth < 600 && entries > 2 ? 19 * (entries - 1) : 0);
  place.style.height = `${fitted}px`;
  return fitted;
}

async function draw(panel) {
  const { place } = panel, width = place.clientWidth, state = JSON.stringify([view, width]);
  if (panel.state === state) return;
  const isNew = !panel.state;
  panel.state = state;
  if (isNew) for (const trace of panel.traces) trace.values = unpacked(trace.values);
  const pixels = Math.max(100, width - MARGIN.l - MARGIN.r);
  const sum = panel.traces[0].style === "totals" && totalling(panel.traces[0].interval, FIRST_DAY, view.window, pixels);
  const drawn = sum ? stackedTraces(panel, sum.edge) : panel.traces.map(trace => lineTrace(panel, trace, pixels));
  const data = [...drawn.map((one, number) => ({ ...one, name: panel.traces[number].name })), ...levelTraces(panel)];
  data.forEach((one, number) => (one.visible = place.data?.[number].visible ?? (panel.traces[number]?.hidden ? "legendonly" : true)));
  const marks = forecastMarks();
  const daily = !DAY_STARTS && panel.traces.every(trace => trace.hidden || (trace.span && trace.interval === 24));
  const title = sum ? `${panel.unit} per ${sum.name}` : panel.quantity ? `${panel.quantity} (${panel.unit})` : panel.unit;
  const axis = { gridcolor: "#e9ecef", linecolor: "#9aa5b1", showline: true, zeroline: false, ticks: "outside", ticklen: 3 };
  const layout = {
    shapes: [...bandShapes(panel), ...marks.shapes],
    annotations: marks.annotations,
    width,
    height: fitHeight(panel),
    margin: MARGIN,
    font: { family: "system-ui, sans-serif", size: 12, color: "#1f2933" },
    showlegend: true,
    legend: {
      orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal",
      ...(sum && { itemclick: false, itemdoubleclick: false }), // without the snow, the rain would show the total
    },
    hovermode: "x unified",
    hoverlabel: { namelength: -1 },
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger must be able to scroll
    xaxis: {
      ...axis, type: "date", range: view.window.map(timeText), tickangle: 0,
      hoverformat: sum ? sum.format : daily ? "%Y-%m-%d" : "%Y-%m-%d %H:%M",
    },
    yaxis: {
      ...axis, title: { text: title }, fixedrange: true, autorange: true,
      type: panel.flow && view.log ? "log" : "linear", rangemode: panel.fromZero ? "tozero" : "normal",
    },
  };
  await Plotly.react(place, data, layout, { ...PLOT_CONFIG, responsive: false, displayModeBar: false, showTips: false, doubleClick: "autosize" });
  if (isNew) place.on("plotly_relayout", followZoom);
}

function followZoom(change) {
  const range = change["xaxis.range"] ?? [change["xaxis.range[0]"], change["xaxis.range[1]"]];
  if (change["xaxis.autorange"]) showWindow(...WHOLE);
  else if (range.some(Boolean)) showWindow(...range.map((text, end) => (text ? timeOf(text) : view.window[end])));
}

function isNear(place) {
  const box = place.getBoundingClientRect();
  return box.bottom > -innerHeight && box.top < 2 * innerHeight;
}

function redraw() {
  return Promise.all(panels.filter((panel, number) => number < ALWAYS_DRAWN || isNear(panel.place)).map(draw));
}

// The window stays inside the run, and is at least a day long.
function showWindow(from, to) {
  const length = Math.min(Math.max(to - from, DAY), WHOLE[1] - START);
  const begin = Math.min(Math.max(from, START), WHOLE[1] - length);
  view.window = [begin, begin + length];
  years.value = [...years.options].find(option => option.value === String(view.window))?.value ?? "";
  for (const panel of panels) panel.state &&= "stale";
  return redraw();
}

function moveWindow(shift, factor) {
  const [from, to] = view.window, middle = (from + to) / 2 + shift * (to - from), half = (factor * (to - from)) / 2;
  showWindow(middle - half, middle + half);
}

const controls = Object.assign(document.createElement("nav"), { className: "controls" });
const add = (tag, properties, parent = controls) => parent.appendChild(Object.assign(document.createElement(tag), properties));
const years = add("select", { ariaLabel: "Period", onchange: () => showWindow(...years.value.split(",").map(Number)) });
add("option", { text: "Zoomed", value: "", hidden: true }, years);
add("option", { text: "Whole run", value: String(WHOLE), selected: true }, years);
function addPeriod(text, from, to) {
  const span = [Math.max(from, START), Math.min(to, WHOLE[1])];
  if (span[0] < span[1] && String(span) !== String(WHOLE)) add("option", { text, value: String(span) }, years);
}
if (LAST_OBSERVED !== null) addPeriod("Forecast", LAST_OBSERVED - DAY, WHOLE[1]);
const october = year => Date.UTC(year, 9) + DAY_STARTS;
for (let year = new Date(FIRST_DAY).getUTCFullYear(); october(year - 1) < WHOLE[1]; year++) {
  addPeriod(`Water year ${year}`, october(year - 1), october(year));
}
for (const [textContent, title, shift, factor] of [["‹", "Earlier", -0.5, 1], ["›", "Later", 0.5, 1], ["+", "Zoom in", 0, 0.5], ["−", "Zoom out", 0, 2]]) {
  add("button", { textContent, title, ariaLabel: title, onclick: () => moveWindow(shift, factor) });
}
if (panels.some(panel => panel.flow)) {
  const label = add("label");
  add("input", { type: "checkbox", onchange: event => { view.log = event.target.checked; redraw(); } }, label);
  label.append(" Log flow");
}
add("span", { textContent: "Drag across a chart to zoom; double-click for the whole run." });
document.querySelector("section").after(controls);

// report.html#1995-11-01/1995-12-31 opens on those days.
function followAddress() {
  const [from, to] = location.hash.slice(1).split("/").map(Date.parse);
  return from <= to ? showWindow(from + DAY_STARTS, to + DAY_STARTS + DAY) : redraw();
}

panels.forEach(fitHeight);
addEventListener("hashchange", followAddress);
addEventListener("resize", redraw);
addEventListener("scroll", redraw, { passive: true });
addEventListener("beforeprint", () => panels.forEach(draw));
followAddress();

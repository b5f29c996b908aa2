"use strict";

// From a whole series to the points that one window needs. Times are milliseconds, counted as if in UTC.
const HOUR = 3600e3;
const DAY = 24 * HOUR;

function unpacked(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

// Each pixel keeps its lowest and its highest value, at their own times, so no peak is lost.
function extremes(values, first, last, perPixel) {
  const kept = [];
  for (let begin = first; begin < last; begin += perPixel) {
    let low = begin, high = begin;
    for (let i = begin + 1; i < Math.min(begin + perPixel, last); i++) {
      if (values[i] < values[low] || Number.isNaN(values[low])) low = i;
      if (values[i] > values[high] || Number.isNaN(values[high])) high = i;
    }
    kept.push(Math.min(low, high));
    if (low !== high && !Number.isNaN(values[low])) kept.push(Math.max(low, high));
  }
  return kept;
}

// Returns [time, value] pairs, with null for a gap.
function linePoints(trace, start, [from, to], pixels) {
  const { values } = trace, step = trace.interval * HOUR;
  const first = Math.max(0, Math.floor((from - start) / step) - 1);
  const last = Math.min(values.length, Math.ceil((to - start) / step) + 1);
  const perPixel = Math.ceil((last - first) / pixels);
  const kept = extremes(values, first, last, perPixel > 2 ? perPixel : 1);
  const known = place => Number.isFinite(values[kept[place]]);
  return kept.flatMap((i, place) => {
    const time = start + (i + (trace.span ? 0.5 : 1)) * step;
    if (!known(place)) return known(place - 1) ? [[time, null]] : [];
    // Beside a gap a step keeps its whole width. A value between two gaps gets some, or a line would not show it.
    const opens = !known(place - 1), closes = !known(place + 1), alone = opens && closes && trace.style !== "points";
    const half = Math.max(trace.style === "steps" ? step / 2 : 0, alone ? (to - from) / pixels : 0);
    const times = [...(half && opens ? [time - half] : []), time, ...(half && closes ? [time + half] : [])];
    return times.map(one => [one, values[i]]);
  });
}

// The shortest interval for totals of which each still gets a pixel. `start` is that of the run's first day, and
// `edge(n)` that of the nth total.
function totalling(interval, start, [from, to], pixels) {
  const year = new Date(start).getUTCFullYear(), month = new Date(start).getUTCMonth();
  const hour = new Date(start).getUTCHours();
  const fixed = (name, length, format) => ({ name, length, format, edge: n => start + n * length });
  const choices = [
    ...(interval < 24 ? [fixed(`${interval} h`, interval * HOUR, `${interval} h around %Y-%m-%d %H:%M`)] : []),
    fixed("day", DAY, hour ? "Day around %Y-%m-%d %H:%M" : "%Y-%m-%d"),
    fixed("week", 7 * DAY, "Week around %Y-%m-%d"),
    { name: "month", length: 30.4 * DAY, format: "%B %Y", edge: n => Date.UTC(year, month + n, 1, hour) },
  ];
  return choices.find(choice => (to - from) / choice.length <= 1.25 * pixels) ?? choices.at(-1);
}

// Returns [begin, end, total] for each interval that the window touches.
function totals(trace, start, [from, to], edge) {
  const step = trace.interval * HOUR, end = start + trace.values.length * step, found = [];
  for (let n = 0; edge(n) < Math.min(to, end); n++) {
    const begin = Math.max(edge(n), start), stop = Math.min(edge(n + 1), end);
    if (stop <= from) continue;
    let sum = 0;
    for (let i = (begin - start) / step; i < (stop - start) / step; i++) sum += trace.values[i];
    found.push([begin, stop, sum]);
  }
  return found;
}

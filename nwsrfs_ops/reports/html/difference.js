"use strict";

// Two series over their difference, for `compare --html`. The page holds every value; each zoom draws what it can show.
(() => {
  const COLUMNS = 800, HEIGHT = 420;
  const STATES = [
    [1, "value in A only", "line-ns", "#5b9bd5"],
    [2, "value in B only", "line-ns", "#d95f02"],
    [3, "-998 against -999", "x-thin", "#6a3d9a"],
  ];

  // Plotly drops the end of a time that is round.
  function timeOf(text) {
    const [year, month = 1, day = 1, hour = 0, minute = 0] = text.split(/[- :]/).map(Number);
    return Date.UTC(year, month - 1, day, hour, minute);
  }

  function draw(place) {
    const content = chartContent(place);
    const [a, b, change] = [content.a, content.b, content.change].map(unpacked);
    const states = a.map((value, i) => (Number.isNaN(value) === Number.isNaN(b[i]) ? 0 : Number.isNaN(value) ? 2 : 1));
    for (const row of unpacked(content.recoded)) states[row] = 3;
    const times = new Float64Array(a.length);
    content.stretches.forEach(([row, time, step], n) => {
      for (let i = row; i < (content.stretches[n + 1]?.[0] ?? times.length); i++) times[i] = time + (i - row) * step;
    });
    // Plotly takes a text as it stands, but moves a number to the reader's time zone.
    const stamp = time => new Date(time).toISOString().slice(0, 16).replace("T", " ");
    const around = (first, last) => [stamp(times[first] - content.margin), stamp(times[last] + content.margin)];
    const whole = around(0, times.length - 1);

    function traces(range) {
      const [start, end] = range.map(timeOf);
      const rowAfter = time => (times.findIndex(other => other > time) + 1 || times.length + 1) - 1;
      const from = Math.max(rowAfter(start) - 2, 0), to = Math.min(rowAfter(end) + 1, times.length);
      const width = Math.max(Math.ceil((to - from) / COLUMNS), 1);
      const curve = (name, values, line, yaxis) => {
        const rows = extremes(values, from, to, width);
        const y = rows.map(i => (Number.isFinite(values[i]) ? values[i] : null));
        const alone = y.map((value, n) => value !== null && (y[n - 1] ?? null) === null && (y[n + 1] ?? null) === null);
        const dots = rows.length <= 100;
        return {
          name, line, yaxis, y, x: rows.map(i => stamp(times[i])), yhoverformat: ".7~g",
          mode: dots || alone.includes(true) ? "lines+markers" : "lines",
          marker: {size: alone.map(is => (is || dots ? 3 + line.width : 0)), opacity: 1, line: {width: 0}},
        };
      };
      const ticks = ([state, name, symbol, color]) => {
        const x = [];
        for (let i = states.indexOf(state, from); i >= 0 && i < to; i = states.indexOf(state, i + width)) x.push(stamp(times[i]));
        const marker = {symbol, size: 9, color, line: {color, width: 2}};
        return {name, x, y: x.map(() => 0), yaxis: "y3", mode: "markers", marker, hovertemplate: `${name}<extra></extra>`};
      };
      const mark = ({name, row, symbol}) => ({
        name, x: [stamp(times[row])], y: [Number.isFinite(change[row]) ? change[row] : 0], yaxis: "y2", mode: "markers",
        marker: {symbol, size: 13, color: "#d7191c", line: {width: 2}}, hoverinfo: "skip", cliponaxis: row < from || row >= to,
      });
      return [
        curve("A", a, {color: "#5b9bd5", width: 3}, "y"),
        curve("B", b, {color: "#d95f02", width: 1.4}, "y"),
        curve("B − A", change, {color: "#323f4b", width: 1.2}, "y2"),
        ...STATES.filter(([state]) => states.includes(state)).map(ticks),
        ...content.marks.map(mark),
      ];
    }

    const strip = states.some(Boolean) ? 0.07 : 0;
    const layout = range => ({
      height: HEIGHT, margin: {l: 70, r: 20, t: 30, b: 40}, hovermode: "x unified", hoversubplots: "axis",
      legend: {orientation: "h", x: 0, y: 1, yanchor: "bottom"},
      xaxis: {type: "date", range: [...range], anchor: strip ? "y3" : "y2", hoverformat: "%Y-%m-%d %H:%M"},
      yaxis: {domain: [0.44, 1], title: {text: content.units}, fixedrange: true, exponentformat: "e"},
      yaxis2: {domain: [strip, 0.38], title: {text: "B − A"}, fixedrange: true, exponentformat: "e", rangemode: "tozero"},
      yaxis3: {domain: [0, strip || 0.01], visible: false, fixedrange: true},
      shapes: content.marks.map(({row}) => ({
        type: "line", x0: stamp(times[row]), x1: stamp(times[row]), yref: "paper", y0: 0, y1: 1, layer: "below",
        line: {color: "#d7191c", width: 1, dash: "dot"},
      })),
    });
    const config = {
      ...PLOT_CONFIG, doubleClick: "autosize", modeBarButtonsToRemove: [...PLOT_CONFIG.modeBarButtonsToRemove, "resetScale2d"],
    };
    function show(range) {
      const hidden = (place.data ?? []).map(trace => trace.visible);
      const data = traces(range).map((trace, n) => ({...trace, visible: hidden[n] ?? true}));
      return Plotly.react(place, data, layout(range), config);
    }

    const buttons = document.createElement("p");
    const near = row => around(Math.max(row - 30, 0), Math.min(row + 30, times.length - 1));
    for (const [name, range] of [["whole period", whole], ...content.marks.map(({name, row}) => [name, near(row)])]) {
      buttons.append(Object.assign(document.createElement("button"), {textContent: name, onclick: () => show(range)}), " ");
    }
    place.before(buttons);
    show(whole);
    place.on("plotly_relayout", changed => {
      if (changed["xaxis.autorange"]) show(whole);
      else if (Object.keys(changed).some(key => key.startsWith("xaxis.range"))) show(place.layout.xaxis.range);
    });
  }

  for (const place of document.querySelectorAll(".chart.difference")) {
    place.style.height = `${HEIGHT}px`;
    setTimeout(draw, 0, place); // one at a time, so the first can be read while the others are drawn
  }
})();

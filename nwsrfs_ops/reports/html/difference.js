"use strict";

// Two series over their difference, for `compare --html`. The page holds every value; each zoom draws what it can show.
(() => {
  const COLUMNS = 800;
  const STATES = [
    [1, "value in A only", "line-ns", "#1f6fb5"],
    [2, "value in B only", "line-ns", "#e07b00"],
    [3, "-998 against -999", "x-thin", "#6a3d9a"],
  ];

  function unpacked(text, Kind) {
    const letters = atob(text);
    const bytes = new Uint8Array(letters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
    return new Kind(bytes.buffer);
  }

  // Each column keeps its lowest and highest value, and breaks the line if a value is missing.
  function thinned(values, from, to, width) {
    const rows = [];
    for (let start = from; start < to; start += width) {
      let low = -1, high = -1, gap = -1;
      for (let i = start; i < Math.min(start + width, to); i++) {
        if (!Number.isFinite(values[i])) { gap = i; continue; }
        if (low < 0 || values[i] < values[low]) low = i;
        if (high < 0 || values[i] > values[high]) high = i;
      }
      rows.push(...[...new Set([low, high, gap])].filter(i => i >= 0).sort((i, j) => i - j));
    }
    return rows;
  }

  function draw(place) {
    const content = chartContent(place);
    const [a, b, change] = [content.a, content.b, content.change].map(text => unpacked(text, Float32Array));
    const states = unpacked(content.states, Uint8Array);
    const times = new Float64Array(a.length);
    content.stretches.forEach(([row, time, step], n) => {
      for (let i = row; i < (content.stretches[n + 1]?.[0] ?? times.length); i++) times[i] = time + (i - row) * step;
    });
    // Plotly takes a text as it stands, but moves a number to the reader's time zone.
    const stamp = time => new Date(time).toISOString().slice(0, 16).replace("T", " ");
    const around = (first, last) => [stamp(times[first] - content.margin), stamp(times[last] + content.margin)];
    const whole = around(0, times.length - 1);

    function traces(range) {
      const [start, end] = range.map(text => place._fullLayout?.xaxis.r2c(text) ?? Date.parse(`${text.replace(" ", "T")}Z`));
      const rowAfter = time => (times.findIndex(other => other > time) + 1 || times.length + 1) - 1;
      const from = Math.max(rowAfter(start) - 2, 0), to = Math.min(rowAfter(end) + 1, times.length);
      const width = Math.max(Math.ceil((to - from) / COLUMNS), 1);
      const curve = (name, values, line, yaxis) => {
        const rows = thinned(values, from, to, width);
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
        curve("A", a, {color: "#1f6fb5", width: 2.5}, "y"),
        curve("B", b, {color: "#e07b00", width: 1.2}, "y"),
        curve("B − A", change, {color: "#323f4b", width: 1.2}, "y2"),
        ...STATES.filter(([state]) => states.includes(state)).map(ticks),
        ...content.marks.map(mark),
      ];
    }

    const strip = states.some(Boolean) ? 0.07 : 0;
    const layout = range => ({
      height: 420, margin: {l: 70, r: 20, t: 30, b: 40}, hovermode: "x unified", hoversubplots: "axis",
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
    place.style.height = "420px";
    show(whole);
    place.on("plotly_relayout", changed => {
      if (changed["xaxis.autorange"]) show(whole);
      else if (Object.keys(changed).some(key => key.startsWith("xaxis.range"))) show(place.layout.xaxis.range);
    });
  }

  document.querySelectorAll(".chart.difference").forEach(draw);
})();

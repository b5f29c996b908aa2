"use strict";

// No button may lead to Plotly's site or send the data there.
const PLOT_CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "sendChartToCloud"],
};

function chartContent(place) {
  return JSON.parse(place.nextElementSibling.textContent);
}

for (const place of document.querySelectorAll(".chart.figure")) {
  const figure = chartContent(place);
  place.style.height = `${figure.layout?.height ?? 450}px`;
  Plotly.newPlot(place, figure.data, figure.layout, PLOT_CONFIG);
}

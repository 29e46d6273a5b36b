"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const PRINT_WIDTH_PX = 680;

// Users' text only ever goes through textContent.
function showDesign(panel, table, row) {
  panel.replaceChildren();
  table.headers.forEach((header, at) => {
    if (table.rows[row][at] === "") return;
    const pair = panel.appendChild(document.createElement("div"));
    pair.appendChild(document.createElement("dt")).textContent = header;
    pair.appendChild(document.createElement("dd")).textContent = table.rows[row][at];
  });
  panel.hidden = false;
}

const plots = data.figures.map((figure, at) => {
  const plot = document.getElementById("figure-" + at);
  plot.style.height = figure.layout.height + "px";
  Plotly.newPlot(plot, figure.data, figure.layout, { responsive: true, displayModeBar: false });
  if (figure.picks !== null) {
    plot.on("plotly_click", (event) => {
      const point = event.points.find((one) => Number.isInteger(one.customdata));
      if (point) showDesign(plot.parentNode.querySelector(".picked"), data.picks[figure.picks], point.customdata);
    });
  }
  return plot;
});
addEventListener("beforeprint", () => plots.forEach((plot) => Plotly.relayout(plot, { width: PRINT_WIDTH_PX })));
addEventListener("afterprint", () => plots.forEach((plot) => Plotly.relayout(plot, { width: null })));

for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", () => {
    const target = document.getElementById(link.hash.slice(1));
    if (target.tagName === "DETAILS") target.open = true;
  });
}

for (const header of document.querySelectorAll(".sortable th")) {
  header.addEventListener("click", () => {
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    for (const other of header.parentNode.children) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const body = header.closest("table").tBodies[0];
    const rows = [...body.rows].sort((first, second) => {
      const [a, b] = [first.cells[header.cellIndex], second.cells[header.cellIndex]];
      if (!a.textContent || !b.textContent) return !a.textContent - !b.textContent; // empty cells last
      return sign * (a.dataset.key ? a.dataset.key - b.dataset.key : a.textContent.localeCompare(b.textContent));
    });
    body.append(...rows);
  });
}

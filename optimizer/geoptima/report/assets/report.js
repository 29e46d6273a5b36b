const data = JSON.parse(document.getElementById("data").textContent);
const PRINT_WIDTH_PX = 680;

// Users' text only ever goes through textContent.
function showDesign(panel, table, row) {
  panel.replaceChildren();
  table.headers.forEach((header, at) => {
    const text = table.texts[table.rows[row][at]];
    if (text === "") return;
    const pair = panel.appendChild(document.createElement("div"));
    pair.appendChild(document.createElement("dt")).textContent = header;
    pair.appendChild(document.createElement("dd")).textContent = text;
  });
  panel.hidden = false;
}

const plots = data.figures.map((figure, at) => {
  const plot = document.getElementById("figure-" + at);
  plot.style.height = figure.layout.height + "px";
  const menu = figure.aspect && figure.layout.updatemenus?.pop();
  // On a touch screen, a drag must go on scrolling the page.
  if (figure.aspect && matchMedia("(pointer: fine)").matches) {
    figure.layout.dragmode = "zoom";
    plot.parentNode.querySelector("figcaption").append(" Drag to enlarge a part, and double-click to go back.");
  }
  if (figure.aspect) Object.assign(figure.layout, { width: plot.clientWidth, height: FIRST_HEIGHT_PX });
  const config = { responsive: !figure.aspect, displayModeBar: false, doubleClick: "reset", showTips: false };
  Plotly.newPlot(plot, figure.data, figure.layout, config);
  if (menu) plot.before(colourChooser(plot, menu.buttons, () => fitOwnMap(at, null)));
  if (figure.picks !== null) {
    plot.on("plotly_click", (event) => {
      const point = event.points.find((one) => Number.isInteger(one.customdata));
      if (point) showDesign(plot.parentNode.querySelector(".picked"), data.picks[figure.picks], point.customdata);
    });
  }
  return plot;
});

// Gives every figure a width in px, or its own place's width for null.
function setWidths(width) {
  plots.forEach((plot, at) => (data.figures[at].aspect ? fitOwnMap(at, width) : Plotly.relayout(plot, { width })));
}
function fitOwnMap(at, width) {
  fitMap(plots[at], data.figures[at].aspect, width ?? plots[at].clientWidth);
}
let isPrinting = false;
addEventListener("beforeprint", () => ((isPrinting = true), setWidths(PRINT_WIDTH_PX)));
addEventListener("afterprint", () => ((isPrinting = false), setWidths(null)));
data.figures.forEach((figure, at) => {
  if (!figure.aspect) return;
  fitOwnMap(at, null);
  addEventListener("resize", () => {
    if (!isPrinting && plots[at].clientWidth !== plots[at].layout.width) fitOwnMap(at, null);
  });
});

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

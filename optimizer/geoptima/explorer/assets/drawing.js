// Answers on the page. The only markup that is taken as such is the report's, in which the server escapes users' text.
import { $, make } from "./dom.js";

// Figures are drawn one at a time, and only near the window, so that they never keep the sentences waiting.
const undrawn = new Set();
let drawing = false;
const sight = new IntersectionObserver((entries) => {
  for (const entry of entries) entry.target.inSight = entry.isIntersecting;
  drawNext();
}, { rootMargin: "300px" });

function drawNext() {
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => setTimeout(async () => {
    const plot = [...undrawn].find((one) => one.inSight);
    try {
      if (plot) await draw(plot);
    } finally {
      drawing = false;
      if (plot) drawNext();
    }
  }));
}

async function draw(plot) {
  undrawn.delete(plot);
  const { figure, click } = plot.wanted;
  await Plotly.react(plot, figure.data, figure.layout, { responsive: true, displayModeBar: false });
  plot.removeAllListeners("plotly_click");
  plot.on("plotly_click", click);
  plot.ariaBusy = String(undrawn.has(plot));
  plot.classList.toggle("stale", undrawn.has(plot));
}

function designAt(points, figure, answer) {
  if (figure.picks !== undefined) {
    const point = points.find((one) => Number.isInteger(one.customdata));
    return point && answer.picks[figure.picks][point.customdata];
  }
  const axes = Object.entries(figure.axes);
  return axes.length && { ...answer.design, ...Object.fromEntries(axes.map(([axis, path]) => [path, String(points[0][axis])])) };
}

export function showFigures(box, figures, answer, pick) {
  for (const node of [...box.children].slice(figures.length)) {
    const plot = $(".plot", node);
    undrawn.delete(plot);
    sight.unobserve(plot);
    Plotly.purge(plot);
    node.remove();
  }
  figures.forEach((figure, at) => {
    const node = box.children[at] ?? box.appendChild(make("figure", {}, make("h2"), make("div", { className: "plot", role: "img" }), make("figcaption", { className: "note" })));
    const plot = $(".plot", node);
    const hint = Object.keys(figure.axes ?? {}).length ? " Click a design to break it down." : "";
    $("h2", node).textContent = plot.ariaLabel = figure.title;
    $("figcaption", node).textContent = figure.note + hint;
    plot.style.height = `${figure.layout.height}px`;
    plot.ariaBusy = "true";
    plot.classList.add("stale");
    plot.wanted = {
      figure,
      click: (event) => {
        const design = designAt(event.points, figure, answer);
        if (design) pick(design);
      },
    };
    undrawn.add(plot);
    sight.observe(plot);
  });
  drawNext();
}

export function showTables(box, tables, pick) {
  box.innerHTML = tables.map((table) => table.html).join("");
  tables.forEach((table, at) => {
    if (!table.designs.some(Boolean)) return;
    // On a phone each row becomes a card, whose cells carry their own headers.
    const headers = [...box.children[at].querySelectorAll("thead th")].map((header) => header.textContent);
    box.children[at].classList.add("designs");
    $("thead tr", box.children[at])?.prepend(make("th", { ariaLabel: "Action" }));
    [...$("tbody", box.children[at]).rows].forEach((row, number) => {
      const design = table.designs[number];
      const ariaLabel = `Break down ${[...row.cells].slice(0, 3).map((cell) => cell.textContent).join(", ")}`;
      [...row.cells].forEach((cell, column) => (cell.dataset.header = headers[column] ?? ""));
      row.prepend(make("td", {}, design ? make("button", { ariaLabel, onclick: () => pick(design) }, "Break down") : ""));
    });
  });
}

export function showLead(box, answer) {
  $(".lead", box).innerHTML = answer.lead;
  $(".warnings", box)?.removeAttribute("id"); // the page holds several answers
}

export function showWhole(box, answer, pick) {
  for (const headline of box.querySelectorAll(".headline")) headline.innerHTML = answer.verdict;
  showLead(box, answer);
  showFigures($(".figures", box), answer.figures, answer, pick);
  showTables($(".tables", box), answer.tables, pick);
}

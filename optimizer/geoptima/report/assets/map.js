"use strict";
const TALLEST_MAP_PX = 620;
const NARROWEST_MAP_PX = 200;
const LEGEND_GAP_PX = 12;
const TICK_LABELS_PX = 24;
const FIRST_HEIGHT_PX = 800; // enough for the legends to be measured in full

// Gives a map the height that its shape calls for at some width, with room for its legends, which wrap as they must.
function fitMap(plot, aspect, width) {
  const heightOf = (legend) => Number(plot.querySelector(`.${legend} .bg`)?.getAttribute("height") ?? 0);
  const { l, r } = plot.layout.margin;
  const mapHeight = Math.min((width - l - r) * aspect, TALLEST_MAP_PX);
  if (width < NARROWEST_MAP_PX) return;
  if (width !== plot.layout.width) Plotly.relayout(plot, { width, height: FIRST_HEIGHT_PX });
  const [top, bottom] = [heightOf("legend") + LEGEND_GAP_PX, heightOf("legend2") + TICK_LABELS_PX];
  const height = Math.round(top + mapHeight + bottom);
  if (height !== plot.layout.height) Plotly.relayout(plot, { height, "margin.t": top, "margin.b": bottom });
  plot.style.height = plot.layout.height + "px";
}

// Turns the entries of a Plotly menu into radio buttons, which fit a phone and work from the keyboard.
function colourChooser(plot, entries, afterChoice) {
  const chooser = Object.assign(document.createElement("div"), { className: "colours", role: "radiogroup" });
  chooser.ariaLabel = chooser.appendChild(document.createElement("b")).textContent = "Colour by";
  entries.forEach((entry, at) => {
    const radio = Object.assign(document.createElement("input"), { type: "radio", name: plot.id, checked: at === 0 });
    radio.autocomplete = "off";
    radio.addEventListener("change", () => Plotly.update(plot, ...entry.args).then(afterChoice));
    chooser.appendChild(document.createElement("label")).append(radio, " " + entry.label);
  });
  return chooser;
}

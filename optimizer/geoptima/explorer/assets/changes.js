// Each tile's change since the last pin. Where two numbers cannot be compared rightly, the tile says nothing.
import { $, make } from "./dom.js";

const NOISE = 1e-6;
const isClose = (first, second) => Math.abs(first - second) <= NOISE * Math.max(Math.abs(first), Math.abs(second));

// The number that turns a pin's amounts into the money on screen, or null if there is none.
function moneyFactor(pin, now) {
  const [was, is] = [pin.project, now.project];
  if (was.price_year !== is.price_year) return null;
  const converted = now.state.factor / pin.state.factor;
  if (was.currency === is.currency && (was.rate === is.rate || isClose(converted, 1))) return 1;
  return was.rate && is.rate && isClose(converted, is.rate / was.rate) ? converted : null;
}

function amountText(size, unit, currency) {
  const digits = (number) => number.toLocaleString("en-US", { maximumSignificantDigits: 2 });
  const label = unit.replace("money", currency).replace("degC", "K");
  if (unit === "%") return `${digits(size * 100)} ${digits(size * 100) === "1" ? "point" : "points"}`;
  if ((unit === "money" || unit === "money/year") && size >= 1e5) return `${digits(size / 1e6)} M${label}`;
  if (unit.startsWith("MWh") && size >= 1e3) return `${digits(size / 1e3)} ${label.replace("MWh", "GWh")}`;
  return `${digits(size)} ${label}`.trim();
}

// Returns the text of a tile's change and its class, or null.
function changeOf(tile, old, factor, currency) {
  if (!old || old.unit !== tile.unit) return null;
  const scale = tile.unit.startsWith("money") ? factor : 1;
  if (scale === null) return null;
  if (tile.number === null || old.number === null) {
    if (tile.text === old.text) return ["no change", ""];
    return scale === 1 ? [`was ${old.text}`, ""] : null;
  }
  if (isClose(tile.number, old.number * scale)) return ["no change", ""];
  const change = tile.number - old.number * scale;
  const merit = Math.sign(change) * tile.good;
  return [`${change > 0 ? "+" : "−"}${amountText(Math.abs(change), tile.unit, currency)}`, merit > 0 ? "better" : merit < 0 ? "worse" : ""];
}

function explanation(pin, now, factor) {
  if (pin.project.kind !== now.project.kind) return `“${pin.name}” is another kind of project, so the tiles show no change. Compare the pins.`;
  const money = factor === null ? ", except for amounts, which are in money that cannot be compared" : factor === 1 ? "" : ", with its amounts converted";
  return `The tiles show the change since “${pin.name}”${money}.`;
}

// `pin` and `now` are snapshots, as `pins.js` makes them. There may be no pin.
export function showChanges(pin, now) {
  for (const node of document.querySelectorAll("#tiles .change")) node.remove();
  const factor = pin && moneyFactor(pin, now);
  $("#since").textContent = pin ? explanation(pin, now, factor) : "";
  if (pin?.project.kind !== now.project.kind) return;
  for (const node of document.querySelectorAll("#tiles .tile")) {
    const [tile, old] = [now, pin].map(({ tiles }) => tiles.find(({ key }) => key === node.dataset.key));
    const change = changeOf(tile, old, factor, now.project.currency);
    if (change) node.append(make("dd", { className: `change ${change[1]}` }, change[0]));
  }
}

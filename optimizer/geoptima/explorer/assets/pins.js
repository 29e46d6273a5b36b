// Scenarios side by side: the inputs in which they differ, then their answers.
import { $, make } from "./dom.js";

const MOST_PINS = 6;
const pins = [];
let pinned = 0;

const valueOf = (field) => (field.given ? field.shown || field.text || field.default : `${field.default || field.text} (default)`);

function row(name, cells) {
  const className = new Set(cells).size > 1 ? "differs" : "";
  return make("tr", { className }, make("th", { scope: "row" }, name), ...cells.map((cell) => make("td", {}, cell)));
}

export function pin(shown) {
  pins.push({ ...shown, name: `Pin ${++pinned}` });
}

export function showPins(shown, restore) {
  $("#pins").hidden = !pins.length;
  $("#pin").disabled = !shown || pins.length >= MOST_PINS;
  if (!pins.length) return;
  const columns = [...pins, { ...shown, name: "On screen" }];
  const inputs = shown.form
    .filter((field) => field.path !== "objective")
    .map(({ path, label, group }) => row(group === "decisions" ? `${label}, to choose from` : label, columns.map(({ form }) => valueOf(form.find((field) => field.path === path)))));
  const summaries = columns.map(({ answer }) => new Map(answer.summary));
  const names = new Set(summaries.flatMap((summary) => [...summary.keys()]));
  const warnings = make("tr", {}, make("th", { scope: "row" }, "Warnings"), ...columns.map(({ answer }) => make("td", {},
    answer.warnings.length ? make("details", {}, make("summary", {}, String(answer.warnings.length)), ...answer.warnings.map((text) => make("p", {}, text))) : "none")));
  const actions = pins.map((one) => {
    const remove = () => {
      pins.splice(pins.indexOf(one), 1);
      showPins(shown, restore);
      $("#pin").focus();
    };
    return make("td", {},
      make("button", { ariaLabel: `Restore ${one.name}`, onclick: () => restore(one.edits) }, "Restore"), " ",
      make("button", { ariaLabel: `Remove ${one.name}`, onclick: remove }, "Remove"));
  });
  $("#pins table").replaceChildren(
    make("thead", {}, make("tr", {}, make("td"), ...columns.map(({ name }) => make("th", { scope: "col" }, name)))),
    make("tbody", {},
      ...inputs.filter((line) => line.className),
      ...[...names].map((name) => row(name, summaries.map((summary) => summary.get(name) ?? "n/a"))),
      warnings,
      make("tr", {}, make("td"), ...actions, make("td"))),
  );
}

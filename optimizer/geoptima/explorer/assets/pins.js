// Scenarios side by side: the inputs in which they differ, and then their answers.
import { ask } from "./asking.js";
import { showChanges } from "./changes.js";
import { $, make, saveFile } from "./dom.js";

const MOST_PINS = 6;
const MOST_NAME_LENGTH = 60;
const ON_SCREEN = "On screen";

// All that the comparison needs of a scenario, as plain data. Each entry is a label, a text, a unit and a number.
export function snapshot({ state, form, project, answer }) {
  const input = ({ label, group, read, given, unit = "", number = null }) => ({
    label: group === "decisions" ? `${label}, to choose from` : label, text: read, isDefault: !given, unit, number,
  });
  const result = ([label, text]) => ({ label, text, unit: "", number: null, ...answer.numbers[label] });
  return {
    state,
    project: { kind: project.kind, currency: project.currency, rate: project.rate, price_year: project.price_year },
    inputs: Object.fromEntries(form.filter(({ path }) => path !== "objective").map((field) => [field.path, input(field)])),
    results: Object.fromEntries(answer.summary.map((pair) => [pair[0], result(pair)])),
    tiles: answer.tiles,
    warnings: answer.warnings,
  };
}

// Zero is the same in every currency.
const differs = (entries) => new Set(entries.map((entry) => (entry?.number === 0 ? 0 : entry?.text))).size > 1;

// A row for each input that differs and for each result. A row holds an entry for each column that has one.
function rowsOf(columns) {
  const rows = (part) => [...new Set(columns.flatMap((column) => Object.keys(column[part])))].map((key) => columns.map((column) => column[part][key]));
  return [...rows("inputs").filter(differs), ...rows("results")];
}

const labelOf = (entries) => entries.findLast(Boolean).label;

function tableRow(entries) {
  const cells = entries.map((entry) => make("td", {}, entry ? entry.text + (entry.isDefault ? " (default)" : "") : "n/a"));
  return make("tr", { className: differs(entries) ? "differs" : "" }, make("th", { scope: "row" }, labelOf(entries)), ...cells);
}

// In the file, numbers are apart from their units. Amounts in different currencies therefore get a row each.
function fileRows(entries) {
  const units = new Set(entries.filter(Boolean).map((entry) => entry.unit));
  return [...units].map((unit) => [labelOf(entries), unit, ...entries.map((entry) => (entry?.unit === unit ? entry.number ?? entry.text : null))]);
}

function warningsCell({ warnings }) {
  if (!warnings.length) return make("td", {}, "none");
  return make("td", {}, make("details", {}, make("summary", {}, String(warnings.length)), ...warnings.map((text) => make("p", {}, text))));
}

export class Pins {
  // `restore(state)` brings a pin's inputs back.
  constructor(memory, restore) {
    Object.assign(this, { memory, restore, now: null, list: memory.read("pins") ?? [], headers: new WeakMap() });
    memory.watch("pins", () => {
      this.list = memory.read("pins") ?? [];
      this.show();
    });
    $("#pin").onclick = () => this.add();
    $("#export").onclick = () => this.download();
    this.show();
  }

  get columns() {
    return this.now ? [...this.list, { ...this.now, name: ON_SCREEN }] : this.list;
  }

  keep(list) {
    this.list = list;
    this.memory.write("pins", list.length ? list : null);
  }

  replace(list) {
    this.keep(list);
    this.show();
  }

  add() {
    let number = this.list.length + 1;
    while (this.list.some(({ name }) => name === `Pin ${number}`)) number++;
    this.replace([...this.list, { ...this.now, name: `Pin ${number}` }]);
  }

  // A pin's header is made once, so that a new answer does not disturb a name that is being typed.
  header(pin) {
    if (this.headers.has(pin)) return this.headers.get(pin);
    const name = make("input", { type: "text", value: pin.name, maxLength: MOST_NAME_LENGTH, autocomplete: "off" });
    const restore = make("button", { onclick: () => this.restore(pin.state) }, "Restore");
    const remove = make("button", {}, "Remove");
    const label = () => {
      [name.ariaLabel, restore.ariaLabel, remove.ariaLabel] = ["Name of", "Restore", "Remove"].map((action) => `${action} ${pin.name}`);
    };
    remove.onclick = () => {
      this.replace(this.list.filter((other) => other !== pin));
      $("#pin").focus({ preventScroll: this.list.length > 0 });
    };
    name.oninput = () => {
      pin.name = name.value.trim().toWellFormed() || pin.name;
      label();
      this.keep(this.list);
      if (this.now) showChanges(this.list.at(-1), this.now);
    };
    name.onblur = () => (name.value = pin.name);
    label();
    return this.headers.set(pin, make("th", { scope: "col" }, name, restore, " ", remove)).get(pin);
  }

  // `now` is the snapshot of the scenario on screen.
  show(now = this.now) {
    this.now = now;
    const isFull = this.list.length >= MOST_PINS;
    Object.assign($("#pin"), { disabled: !now || isFull, textContent: isFull ? `All ${MOST_PINS} pins are in use` : "Pin this scenario" });
    $("#pins").hidden = !this.list.length;
    if (now) showChanges(this.list.at(-1), now);
    const head = $("#pins thead tr");
    const headers = this.list.map((pin) => this.header(pin));
    const isSame = head.cells.length === this.columns.length + 1 && headers.every((header, at) => head.cells[at + 1] === header);
    if (!isSame) head.replaceChildren(make("td"), ...headers, ...(now ? [make("th", { scope: "col" }, ON_SCREEN)] : []));
    const warnings = make("tr", {}, make("th", { scope: "row" }, "Warnings"), ...this.columns.map(warningsCell));
    $("#pins tbody").replaceChildren(...rowsOf(this.columns).map(tableRow), warnings);
  }

  async download() {
    const { columns } = this;
    const money = ["Money", "", ...columns.map(({ project }) => `${project.currency} of ${project.price_year}`)];
    const warnings = ["Warnings", "", ...columns.map((column) => column.warnings.join(" "))];
    const line = await ask("pins", { names: columns.map(({ name }) => name), rows: [money, ...rowsOf(columns).flatMap(fileRows), warnings] });
    $("#pins [role=status]").textContent = line.failure?.message ?? "";
    if (line.answer) saveFile("pins.csv", line.answer.text);
  }
}

// The fields. Each is built once and then updated in place, so that typing and sliding are never disturbed.
import { $, asSentence, make, setOptions } from "./dom.js";

const SLIDING_MS = 40;
const ENDS = { min: "From", max: "To", step: "Step" };

// What the server says a field holds is not written over what is being typed into it.
function setText(input, text) {
  if (!input.typing) input.value = text;
}

function textBox(tag, properties, commit) {
  const input = make(tag, { spellcheck: false, autocomplete: "off", ...(tag === "input" && { type: "text" }), ...properties });
  input.oninput = () => (input.typing = true);
  input.onblur = () => (input.typing = false);
  input.onchange = () => {
    input.typing = false;
    commit(input.value);
  };
  return input;
}

// The ends of a range that was typed into its three boxes, or null for any other text.
function rangeIn(text) {
  try {
    return text.startsWith("{") ? JSON.parse(text) : null;
  } catch {
    return null;
  }
}

// Each control returns its nodes, and a function that shows a field's state in them.
const CONTROLS = {
  text(id, edit, { field, pending }) {
    const input = textBox("input", { id }, edit);
    const slider = make("input", { type: "range", hidden: true, ariaLabel: `${field.label}, slider` });
    let timer;
    slider.oninput = () => {
      slider.ariaValueText = input.value = `${slider.value} ${slider.dataset.unit}`.trim();
      pending();
      clearTimeout(timer);
      timer = setTimeout(edit, SLIDING_MS, input.value);
    };
    return [make("div", { className: "row" }, slider, input), (now) => {
      setText(input, now.text);
      input.placeholder = now.group === "site" && !now.given ? now.read : now.default.replace(/^none$/, "");
      slider.hidden = !now.slider;
      if (!now.slider) return;
      const { min, max, step, value, unit } = now.slider;
      // The scale stays put under the user's hand, until a typed value lies beyond it or the currency changes.
      const fits = slider.dataset.unit === unit && value >= slider.min && value <= slider.max;
      if (!fits) Object.assign(slider, { min: Math.min(min, value), max, step });
      Object.assign(slider, { value, ariaValueText: `${value} ${unit}` }).dataset.unit = unit;
    }];
  },

  lines(id, edit) {
    const input = textBox("textarea", { id, rows: 2 }, edit);
    return [input, (now) => setText(input, now.text)];
  },

  select(id, edit) {
    const select = make("select", { id, onchange: () => edit(select.value) });
    return [select, (now) => {
      const unset = now.default ? [{ value: "", label: `Default: ${now.default.replaceAll("_", " ")}` }] : [];
      setOptions(select, [...unset, ...now.options], now.text);
    }];
  },

  choices(id, edit, { field }) {
    const boxes = field.options.map(({ value }) => make("input", { type: "checkbox", value }));
    const onchange = () => edit(`[${boxes.filter((box) => box.checked).map((box) => box.value).join(", ")}]`);
    const labels = boxes.map((box, at) => make("label", { className: "check" }, box, ` ${field.options[at].label}`));
    return [make("div", { id, role: "group", ariaLabel: field.label, onchange }, ...labels), (now) => {
      for (const box of boxes) box.checked = now.chosen.includes(box.value);
    }];
  },

  decision(id, edit, { field, head }) {
    const single = textBox("input", { id }, edit);
    const ends = Object.fromEntries(Object.entries(ENDS).map(([key, name]) => [key, textBox("input", { ariaLabel: `${field.label}: ${name}` }, () => {
      const given = Object.entries(ends).filter(([, input]) => input.value.trim());
      edit(JSON.stringify(Object.fromEntries(given.map(([key, input]) => [key, input.value]))));
    })]));
    ends.step.placeholder = "auto";
    const range = make("div", { className: "range" }, ...Object.entries(ENDS).map(([key, name]) => make("label", {}, name, ends[key])));
    const toggle = head.appendChild(make("button"));
    const showRange = (shown) => {
      [range.hidden, single.hidden] = [!shown, shown];
      toggle.textContent = shown ? "As text" : "As a range";
      toggle.ariaLabel = `${field.label}: ${toggle.textContent}`;
    };
    toggle.onclick = () => {
      showRange(range.hidden);
      (range.hidden ? single : ends.min).focus();
    };
    let before;
    return [make("div", {}, single, range), (now) => {
      setText(single, now.text);
      single.placeholder = now.default;
      // Boxes that are empty would hide the value in force, so a single value fills both ends.
      const shown = now.range ?? (/^[[{]/.test(now.text) ? {} : { min: now.text, max: now.text });
      for (const [key, input] of Object.entries(ends)) setText(input, shown[key] ?? "");
      if (before !== Boolean(now.range)) showRange((before = Boolean(now.range)));
    }];
  },
};

const wordsOf = (text) => text.toLowerCase().split(/[^\p{L}\p{N}&]+/u).filter(Boolean);

// Each word that was typed must begin a word of the field's, so that "ITC" does not find "switch". A plural counts too.
const matches = (typed, known) => typed.every((word) => known.some((one) => one.startsWith(word) || `${one}s` === word));

function aboutText(field) {
  const accepts = field.control !== "select" && field.control !== "choices" && field.accepts && `It takes ${field.accepts}.`;
  const source = field.source && `Source of the default: ${field.source}.`;
  return [`${field.description}.`, accepts, source].filter(Boolean).join(" ").replaceAll("`", "");
}

function readText(field) {
  if (field.control === "select" || field.control === "choices" || field.path === "name") return "";
  if (field.given) return `Read as ${field.read}`;
  return field.read === "none" ? "Not given" : `Default: ${field.read}`;
}

export class Form {
  // `edit(path, text)` commits a change, and `pending()` says that one is on its way.
  constructor(edit, undo, pending) {
    Object.assign(this, { edit, undo, pending, fields: new Map(), words: new Map() });
    $("#all").onchange = () => this.filter();
    $("#search").oninput = () => {
      for (const box of document.querySelectorAll("aside details")) box.open = true;
      this.filter();
    };
  }

  build(field) {
    const id = `field-${field.path}`;
    const unit = make("span", { className: "unit" });
    const head = make("div", { className: "head" }, make("label", { htmlFor: id }, field.label), unit, make("span", { className: "gap" }));
    const undo = head.appendChild(make("button", { hidden: true, ariaLabel: `Undo ${field.label}` }, "Undo"));
    const [control, show] = CONTROLS[field.control](id, (text) => this.edit(field.path, text), { field, head, pending: this.pending });
    const help = head.appendChild(make("button", { className: "help", ariaLabel: `About ${field.label}`, ariaExpanded: "false" }, "?"));
    const fault = make("p", { id: `${id}-fault`, className: "fault", role: "alert", hidden: true });
    const read = make("p", { id: `${id}-read`, className: "note read" });
    const inert = make("p", { className: "notice" });
    const about = make("p", { id: `${id}-about`, className: "note about" });
    const node = make("div", { className: "field" }, head, control, fault, read, inert, about);
    node.dataset.path = field.path;
    const inputs = [...node.querySelectorAll("input, select, textarea")];
    for (const input of inputs) input.setAttribute("aria-describedby", `${fault.id} ${read.id} ${about.id}`);
    help.onclick = () => (help.ariaExpanded = String(node.classList.toggle("explained")));
    undo.onclick = () => {
      inputs.find((input) => input.offsetParent)?.focus();
      this.undo(field.path);
    };
    return { node, show, unit, undo, fault, read, inert, about, inputs };
  }

  show(fields) {
    for (const field of fields) {
      this.words.set(field.path, wordsOf(field.search));
      if (field.group === "project") continue; // project.js has the controls for these
      if (!this.fields.has(field.path)) this.fields.set(field.path, this.build(field));
      const own = Object.assign(this.fields.get(field.path), { field });
      own.show(field);
      own.unit.textContent = field.unit ?? "";
      own.read.textContent = readText(field);
      own.inert.textContent = field.inert ?? "";
      own.about.replaceChildren(aboutText(field), " In a problem file: ", make("code", {}, field.path));
    }
    this.arrange(fields.map((field) => this.fields.get(field.path)).filter(Boolean));
    this.filter();
  }

  // Puts each field into its group, in order. The field that has the focus stays, since moving it would lose that.
  arrange(ordered) {
    const following = new Map();
    for (const { node, field } of ordered.toReversed()) {
      const group = $(`#${field.group}`);
      const next = following.get(group) ?? null;
      const inPlace = node.parentNode === group && node.nextSibling === next;
      if (!inPlace && !node.contains(document.activeElement)) group.insertBefore(node, next);
      if (node.parentNode === group) following.set(group, node);
    }
  }

  // While the inputs are refused the server describes no fields, so they show the texts that were sent.
  showTexts(edits) {
    for (const [path, text] of Object.entries(edits)) {
      const own = this.fields.get(path);
      if (!own || text === own.field.text) continue;
      own.read.textContent = "";
      if (own.field.control === "text" || own.field.control === "lines") setText(own.inputs.at(-1), text);
      if (own.field.control === "select") own.inputs[0].value = text;
      if (own.field.control === "decision" && !own.node.contains(document.activeElement)) own.show({ ...own.field, text, range: rangeIn(text) });
    }
  }

  // Shows the field at fault, if any, and which fields the user or a switch has changed. Returns the field at fault.
  mark({ edits, kind }, failure) {
    const named = (path) => `${failure.path}.`.startsWith(`${path}.`);
    const wrong = failure && ([...this.fields.keys()].find(named) ?? Object.keys(edits).at(-1));
    for (const [path, own] of this.fields) {
      own.undo.hidden = !(path in edits);
      own.read.classList.toggle("switched", Boolean(kind[path]) && !(path in edits));
      own.fault.hidden = path !== wrong;
      own.read.hidden = path === wrong;
      own.fault.replaceChildren(...(path === wrong ? this.faultNodes(path, failure) : []));
      for (const input of own.inputs) input.ariaInvalid = String(path === wrong);
    }
    this.filter();
    const own = this.fields.get(wrong);
    own?.node.closest("details")?.setAttribute("open", "");
    return own?.field;
  }

  faultNodes(path, { message, choices = [] }) {
    return [asSentence(message), ...choices.flatMap((text) => [" ", make("button", { onclick: () => this.edit(path, text) }, text)])];
  }

  filter() {
    const typed = wordsOf($("#search").value);
    const found = new Set([...this.words].filter(([, known]) => matches(typed, known)).map(([path]) => path));
    for (const { node, field, fault, undo } of this.fields.values()) {
      const listed = node.parentNode.id !== "more" || field.given || !undo.hidden || $("#all").checked;
      const wanted = typed.length ? found.has(field.path) : listed;
      node.hidden = !wanted && fault.hidden && !node.contains(document.activeElement);
    }
    for (const node of document.querySelectorAll("[data-paths]")) {
      node.classList.toggle("unmatched", typed.length > 0 && !node.dataset.paths.split(" ").some((path) => found.has(path)));
    }
    $("aside").classList.toggle("searching", typed.length > 0);
    const count = found.size === 1 ? "1 input matches." : `${found.size} inputs match.`;
    $("#found").textContent = !typed.length ? "" : found.size ? count : "No input matches. Try fewer or other words.";
  }
}

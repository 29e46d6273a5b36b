// The fields. Each is built once and then updated in place, so that typing and sliding are never disturbed.
import { $, make, setOptions } from "./dom.js";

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
      input.placeholder = now.default;
      slider.hidden = !now.slider;
      if (!now.slider) return;
      const { min, max, step, value, unit } = now.slider;
      // The scale stays put under the user's hand, until a typed value lies beyond it.
      if (!slider.max || value > slider.max || value < slider.min) Object.assign(slider, { min: Math.min(min, value), max, step });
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
      const unset = now.default ? [{ value: "", label: `default: ${now.default}` }] : [];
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
      const shown = now.range ?? (now.text.startsWith("[") ? {} : { min: now.text, max: now.text });
      for (const [key, input] of Object.entries(ends)) setText(input, shown[key] ?? "");
      if (before !== Boolean(now.range)) showRange((before = Boolean(now.range)));
    }];
  },
};

export class Form {
  // `edit(path, text)` commits a change, and `pending()` says that one is on its way.
  constructor(edit, undo, pending) {
    Object.assign(this, { edit, undo, pending, fields: new Map() });
    $("#all").onchange = () => this.filter();
    $("#search").oninput = () => {
      for (const box of document.querySelectorAll("aside details")) box.open = true;
      this.filter();
    };
  }

  build(field) {
    const id = `field-${field.path}`;
    const tag = make("span", { className: "tag" }, "default");
    const head = make("div", { className: "head" }, make("label", { htmlFor: id }, field.label), tag, make("span", { className: "gap" }));
    const undo = head.appendChild(make("button", { hidden: true, ariaLabel: `Undo ${field.label}` }, "Undo"));
    const [control, show] = CONTROLS[field.control](id, (text) => this.edit(field.path, text), { field, head, pending: this.pending });
    const fault = make("p", { id: `${id}-fault`, className: "fault", role: "alert", hidden: true });
    const about = make("p", { id: `${id}-about`, className: "note" });
    const node = make("div", { className: "field" }, head, control, fault, about);
    node.dataset.path = field.path;
    const inputs = [...node.querySelectorAll("input, select, textarea")];
    for (const input of inputs) input.setAttribute("aria-describedby", `${fault.id} ${about.id}`);
    undo.onclick = () => {
      inputs.find((input) => input.offsetParent)?.focus();
      this.undo(field.path);
    };
    return { node, show, tag, undo, fault, about, inputs };
  }

  show(fields) {
    for (const field of fields) {
      if (!this.fields.has(field.path)) this.fields.set(field.path, this.build(field));
      const own = Object.assign(this.fields.get(field.path), { field });
      own.show(field);
      own.tag.hidden = field.given;
      const source = field.source && `Source of the default: ${field.source}.`;
      const parts = [`${field.description}.`, field.inert, field.accepts && `Takes ${field.accepts}.`, source];
      own.about.replaceChildren(parts.filter(Boolean).join(" ").replaceAll("`", ""), " ", make("code", {}, field.path));
      const group = $(`#${field.group}`);
      if (own.node.parentNode !== group && !own.node.contains(document.activeElement)) group.append(own.node);
    }
    this.filter();
  }

  // Shows the field at fault, if any, and which fields have been changed. Returns that field.
  mark(edits, failure) {
    const named = (path) => `${failure.path}.`.startsWith(`${path}.`);
    const wrong = failure && ([...this.fields.keys()].find(named) ?? Object.keys(edits).at(-1));
    for (const [path, own] of this.fields) {
      own.undo.hidden = !(path in edits);
      own.fault.hidden = path !== wrong;
      own.fault.textContent = path === wrong ? failure.message : "";
      if (path === wrong) own.tag.hidden = true;
      for (const input of own.inputs) input.ariaInvalid = String(path === wrong);
    }
    this.filter();
    const own = this.fields.get(wrong);
    own?.node.closest("details")?.setAttribute("open", "");
    return own?.field;
  }

  filter() {
    const words = $("#search").value.toLowerCase().split(/\s+/).filter(Boolean);
    let found = 0;
    for (const { node, field, fault, undo } of this.fields.values()) {
      const text = `${field.path} ${field.label} ${field.description}`.toLowerCase();
      const listed = node.parentNode.id !== "more" || field.given || !undo.hidden || $("#all").checked;
      const matches = words.length ? words.every((word) => text.includes(word)) : listed;
      found += matches;
      node.hidden = !matches && fault.hidden && !node.contains(document.activeElement);
    }
    $("#found").textContent = words.length ? `${found} of ${this.fields.size} inputs match.` : "";
  }
}

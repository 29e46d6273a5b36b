// The page's state. `edits` is what the fields say, and `shown` is the scenario whose answer is on screen.
import { Work, ask } from "./asking.js";
import { $, make, setOptions } from "./dom.js";
import { showFigures, showLead, showTables, showWhole } from "./drawing.js";
import { Form } from "./form.js";
import { pin, showPins } from "./pins.js";

const SETTLING_MS = 400;
const MOST_OBJECTIVES = 4;
let edits = {};
let shown = null;
let picked = null;
let objectives = [];
let settling;

const contents = (box) => [...box.querySelectorAll(".content")];
const best = new Work($("#best-work"), [$("#best .content"), $("#why"), $("#rest"), $("#glance")], optimize, () => {
  best.cancel();
  hold("Cancelled.");
});
const front = new Work($("#front-work"), contents($("#front")), findFront);
const map = new Work($("#map-work"), contents($("#map")), findMap);
const breakdown = new Work($("#picked-work"), contents($("#picked")), () => $("#picked-design").onchange());
const form = new Form(edit, (path) => edit(path), pending);

function hold(text = "Waiting for the best design.") {
  clearTimeout(settling);
  for (const work of [front, map]) work.set("waiting", text);
}

function pending() {
  best.set("working", "Optimizing…");
  hold();
}

// The newest edit comes last, so that it wins over an input that says the same in another way.
function edit(path, text) {
  const { [path]: _, ...others } = edits;
  restore(text === undefined ? others : { ...others, [path]: text });
}

function restore(wanted) {
  edits = wanted;
  optimize();
}

async function optimize() {
  const scenario = { edits };
  hold();
  const line = await best.run("design", { edits }, "Optimizing…", (first) => {
    scenario.form = first.form;
    form.show(first.form);
    form.mark(edits);
    $("#accuracy").textContent = first.accuracy;
  });
  if (line?.failure?.kind === "input") {
    const field = form.mark(edits, line.failure);
    if (field) best.set("failed", `${field.label} needs mending.`);
  }
  if (!line?.answer) return;
  const { answer } = (shown = { ...scenario, answer: line.answer });
  const pickHere = (design) => pick(scenario.edits, design);
  showLead($("#best"), answer);
  document.title = $("h1").textContent = answer.name;
  $("#glance").textContent = $("#best .verdict").textContent;
  // The designs to choose among come before the front and the map, and the account of the best one after.
  const leads = (figure) => Object.keys(figure.axes ?? {}).length > 0;
  const rivals = (table) => table.designs.length > 0;
  showFigures($("#why .figures"), answer.figures.filter(leads), answer, pickHere);
  showTables($("#why .tables"), answer.tables.filter(rivals), pickHere);
  showFigures($("#rest .figures"), answer.figures.filter((figure) => !leads(figure)), answer, pickHere);
  showTables($("#rest .tables"), answer.tables.filter((table) => !rivals(table)), pickHere);
  showPins(shown, restore);
  showObjectives(objectives);
  for (const button of document.querySelectorAll("#best [data-download], #inspect")) button.disabled = false;
  best.done("Up to date.");
  settling = setTimeout(() => (findFront(), findMap()), SETTLING_MS);
}

async function follow(work, box, name, more, text) {
  if (best.bar.dataset.state !== "done") return;
  const { edits } = shown;
  const line = await work.run(name, { edits, ...more }, text);
  if (!line?.answer) return;
  showWhole(box, line.answer, (design) => pick(edits, design));
  const warnings = $(".warnings", box);
  warnings?.parentNode.appendChild(make("details", {}, make("summary", {}, "Warnings about some of these designs"))).append(warnings);
  work.done();
  return line.answer;
}

async function findFront() {
  const answer = await follow(front, $("#front"), "front", { objectives }, "Finding the front…");
  if (answer && !objectives.length) showObjectives(answer.objectives);
}

function findMap() {
  follow(map, $("#map"), "map", { design: shown.answer.design }, "Mapping…");
}

function showObjectives(chosen) {
  const { options } = shown.form.find((field) => field.path === "objective");
  const box = $("#objectives");
  box.onchange = () => {
    objectives = [...box.children].map((select) => select.value).filter(Boolean);
    findFront();
  };
  for (let at = 0; at < MOST_OBJECTIVES; at++) {
    const select = box.children[at] ?? box.appendChild(make("select", { ariaLabel: `Objective ${at + 1} of the front` }));
    setOptions(select, [{ value: "", label: "—" }, ...options], chosen[at] ?? "");
  }
}

// One design of a scenario, broken down. Its decisions can be typed over, to reach any other.
async function pick(edits, design) {
  const box = $("#picked");
  if (!box.open) {
    breakdown.shown = false;
    picked = null;
    for (const node of breakdown.contents) node.hidden = true;
    $("#picked-design").replaceChildren(...Object.entries(design).map(([path, value]) => {
      const { label, accepts } = shown.form.find((field) => field.path === path);
      return make("label", { title: accepts }, label, make("input", { type: "text", name: path, value }));
    }));
    $("#picked-design").onchange = () => pick(edits, Object.fromEntries([...box.querySelectorAll("input")].map((input) => [input.name, input.value])));
    box.showModal();
  }
  const line = await breakdown.run("design", { edits, design }, "Breaking it down…");
  if (!line) return;
  for (const input of box.querySelectorAll("input")) input.ariaInvalid = String(input.name === line.failure?.path);
  if (!line.answer) return;
  picked = { edits, design };
  for (const node of breakdown.contents) node.hidden = false;
  showWhole(box, line.answer, () => {});
  breakdown.done();
}

async function download(button) {
  const question = button.closest("dialog") ? picked : { edits: shown.edits };
  const [name, status] = [button.dataset.download, $("span", button.parentNode)];
  if (!question) return;
  status.textContent = "Preparing…";
  const line = await ask(name, question);
  status.textContent = line.failure?.message ?? "";
  if (!line.answer) return;
  const href = URL.createObjectURL(new Blob([line.answer.text], { type: "application/octet-stream" }));
  make("a", { href, download: name === "report" ? "report.html" : "problem.yaml" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

for (const button of document.querySelectorAll("[data-download]")) button.onclick = () => download(button);
$("#pin").onclick = () => (pin(shown), showPins(shown, restore));
$("#inspect").onclick = () => pick(shown.edits, shown.answer.design);
$("#restart").onclick = () => restore({});
$("#close").onclick = () => $("#picked").close();
$("#picked").onclose = () => $("#picked").open || breakdown.cancel();
// On a phone the answer comes after the inputs, so only the first few of those stand before it.
for (const box of document.querySelectorAll("aside details")) box.open = !matchMedia("(max-width: 52rem)").matches;
optimize();

// The page's flow. `state` is what the fields say, and `shown` is the scenario whose answer is on screen.
import { Work, ask } from "./asking.js";
import { $, make, saveFile, setOptions } from "./dom.js";
import { showFigures, showLead, showTables, showWhole } from "./drawing.js";
import { Form } from "./form.js";
import { Memory } from "./memory.js";
import { Pins, snapshot } from "./pins.js";
import { ProjectControls } from "./project.js";
import { START, isStart, questionOf, withEdits, withoutEdit } from "./state.js";

const SETTLING_MS = 400;
const MOST_OBJECTIVES = 4;
const FILE_NAMES = { summary: "summary.html", report: "report.html", problem: "problem.yaml" };
const IN_THE_BAR = ["lcoe_per_mwh", "npv"];
let state = START;
let shown = null;
let picked = null;
let objectives = [];
let changes = Promise.resolve();
let settling, memory, pins;

const contents = (box) => [...box.querySelectorAll(".content")];
const best = new Work($("#best-work"), [$("#best .content"), $("#why"), $("#prose"), $("#rest"), $("#glance")], optimize, () => {
  best.cancel();
  hold("Cancelled.");
});
const front = new Work($("#front-work"), contents($("#front")), findFront);
const map = new Work($("#map-work"), contents($("#map")), findMap);
const breakdown = new Work($("#picked-work"), contents($("#picked")), () => $("#picked-design").onchange());
const form = new Form((path, text) => edit({ [path]: text }), (path) => inTurn(() => setState(withoutEdit(state, path))), pending);
const project = new ProjectControls(edit, (request) => inTurn(() => switchProject(request)));

function hold(text = "Waiting for the best design.") {
  clearTimeout(settling);
  for (const work of [front, map]) work.set("waiting", text);
}

function pending() {
  best.set("working", "Optimizing…");
  hold();
}

// A switch takes a request to the server, so changes wait their turn, and none is made to a state that is on its way out.
function inTurn(change) {
  return (changes = changes.then(change, change));
}

function edit(edits) {
  inTurn(() => setState(withEdits(state, edits)));
}

function restore(wanted) {
  inTurn(() => {
    project.clear();
    setState(wanted);
  });
}

async function switchProject(request) {
  const line = await ask("switch", { state, ...request });
  if (line.answer) setState(line.answer.state);
  return line;
}

function setState(wanted) {
  state = wanted;
  $("#restored").hidden = true;
  memory.write("inputs", isStart(state) ? null : state);
  $("#kept").textContent = memory.isLost
    ? "This browser does not let the page keep your changes, so a reload will lose them."
    : "This browser keeps your changes and pins for this problem. Your file is never changed.";
  optimize();
}

async function optimize() {
  const scenario = { state, inputs: questionOf(state) };
  hold();
  const line = await best.run("design", scenario.inputs, "Optimizing…", (first) => {
    Object.assign(scenario, { form: first.form, project: first.project });
    form.show(first.form);
    form.mark(scenario.state);
    project.show(first.project);
    $("#accuracy").textContent = first.accuracy;
  });
  if (line?.failure?.kind === "input") {
    form.showTexts(scenario.inputs.edits);
    project.showLayers(scenario.state);
    const field = form.mark(scenario.state, line.failure);
    if (field) best.set("failed", `Correct the input “${field.label}”.`);
  }
  if (!line?.answer) return;
  shown = { ...scenario, answer: line.answer };
  showAnswer(shown);
  best.done("Up to date.");
  settling = setTimeout(() => (findFront(), findMap()), SETTLING_MS);
}

function showAnswer({ answer, inputs }) {
  const pickHere = (design) => pick(inputs, design);
  const count = answer.warnings.length;
  document.title = $("#best h1").textContent = answer.name;
  $("#best .kicker").textContent = answer.heading;
  $("#best .headline").innerHTML = answer.verdict;
  $("#tiles").innerHTML = answer.tiles_html;
  showLead($("#prose"), answer);
  $("#warned").textContent = count ? `Read ${count === 1 ? "the warning" : `the ${count} warnings`}.` : "";
  const figures = answer.tiles.filter(({ key }) => IN_THE_BAR.includes(key)).map(({ label, text }) => `${label} ${text}`);
  $("#glance").textContent = [answer.verdict_title, ...figures].filter(Boolean).join(" · ");
  // The designs to choose among come before the explanation, and the details of the best one at the end.
  const leads = (figure) => Object.keys(figure.axes ?? {}).length > 0;
  const rivals = (table) => table.designs.some(Boolean);
  const first = [...answer.figures.filter(leads), ...answer.figures.filter((figure) => !leads(figure))].slice(0, 2);
  showFigures($("#why .figures"), first, answer, pickHere);
  showTables($("#why .tables"), answer.tables.filter(rivals), pickHere);
  showTables($("#prose .tables"), answer.tables.filter((table) => table.assumptions), pickHere);
  showFigures($("#rest .figures"), answer.figures.filter((figure) => !first.includes(figure)), answer, pickHere);
  showTables($("#rest .tables"), answer.tables.filter((table) => !rivals(table) && !table.assumptions), pickHere);
  pins.show(snapshot(shown));
  showObjectives(objectives);
  for (const button of document.querySelectorAll("#best [data-download], #inspect")) button.disabled = false;
}

async function follow(work, box, name, more, text) {
  if (best.bar.dataset.state !== "done") return;
  const { inputs, answer } = shown;
  const line = await work.run(name, { ...inputs, design: answer.design, ...more }, text);
  if (!line?.answer) return;
  showWhole(box, line.answer, (design) => pick(inputs, design));
  const warnings = $(".warnings", box);
  warnings?.parentNode.appendChild(make("details", {}, make("summary", {}, "Warnings about some of these designs"))).append(warnings);
  work.done();
  return line.answer;
}

async function findFront() {
  const answer = await follow(front, $("#front"), "front", { objectives }, "Finding the trade-off…");
  if (!answer) return;
  $("#marker").textContent = answer.marker;
  if (!objectives.length) showObjectives(answer.objectives);
}

function findMap() {
  follow(map, $("#map"), "map", {}, "Drawing the map…");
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
    setOptions(select, [{ value: "", label: at < 2 ? "Choose an objective" : "Add an objective" }, ...options], chosen[at] ?? "");
  }
}

// One design of a scenario, broken down. Its decisions can be typed over, to reach any other.
async function pick(inputs, design) {
  const box = $("#picked");
  if (!box.open) {
    breakdown.shown = false;
    picked = null;
    for (const node of breakdown.contents) node.hidden = true;
    $("#picked-design").replaceChildren(...Object.entries(design).map(([path, value]) => {
      const { label, accepts } = shown.form.find((field) => field.path === path);
      return make("label", { title: accepts }, label, make("input", { type: "text", name: path, value }));
    }));
    $("#picked-design").onchange = () => pick(inputs, Object.fromEntries([...box.querySelectorAll("input")].map((input) => [input.name, input.value])));
    box.showModal();
  }
  const line = await breakdown.run("design", { ...inputs, design }, "Pricing this design…");
  if (!line) return;
  for (const input of box.querySelectorAll("input")) input.ariaInvalid = String(input.name === line.failure?.path);
  if (!line.answer) return;
  picked = { ...inputs, design };
  for (const node of breakdown.contents) node.hidden = false;
  $(".kicker", box).textContent = line.answer.heading;
  $("#picked-tiles").innerHTML = line.answer.tiles_html;
  showWhole(box, line.answer, () => {});
  breakdown.done();
}

async function download(button) {
  const question = button.closest("dialog") ? picked : shown.inputs;
  const [name, status] = [button.dataset.download, $("[role=status]", button.closest(".actions"))];
  if (!question) return;
  status.textContent = "Preparing the file…";
  const line = await ask(name, question);
  status.textContent = line.failure?.message ?? "";
  if (line.answer) saveFile(FILE_NAMES[name], line.answer.text);
}

function reset() {
  objectives = [];
  restore(START);
}

async function begin() {
  pending();
  const { answer, failure } = await ask("start", {});
  if (failure) return best.set("failed", failure.message);
  memory = new Memory(answer.key);
  pins = new Pins(memory, restore);
  form.show(answer.form);
  project.show(answer.project);
  const kept = memory.read("inputs");
  setState(kept ?? START);
  $("#restored").hidden = !kept;
}

for (const button of document.querySelectorAll("[data-download]")) button.onclick = () => download(button);
$("#inspect").onclick = () => pick(shown.inputs, shown.answer.design);
$("#restart").onclick = $("#restored button").onclick = reset;
$("#forget").onclick = () => {
  if (pins.list.length && !confirm("Remove all pins, and reset the inputs to those of the problem file?")) return;
  pins.replace([]);
  reset();
};
$("#close").onclick = () => $("#picked").close();
$("#picked").onclose = () => $("#picked").open || breakdown.cancel();
// On a phone the inputs stand between the tiles and the figures, so they start folded.
for (const box of document.querySelectorAll("aside details")) box.open = !matchMedia("(max-width: 52rem)").matches;
begin();

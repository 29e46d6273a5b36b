// The controls under "Your project". A new kind of project or currency makes the server rewrite other inputs.
import { $, asSentence, setOptions } from "./dom.js";

const [kind, climate, currency, rate] = ["#kind", "#climate", "#currency", "#rate"].map((id) => $(id));
const rounded = (number) => Number(number.toPrecision(4));

export class ProjectControls {
  // `edit(edits)` commits some inputs. `change(request)` asks for a switch, and resolves to the server's last line.
  constructor(edit, change) {
    Object.assign(this, { change, project: null, choosingCurrency: false, rates: new Map() });
    kind.onchange = () => this.switchKind();
    climate.onchange = () => climate.value && edit(this.project.climates[climate.value].edits);
    currency.oninput = rate.oninput = () => (this.choosingCurrency = true);
    currency.onchange = () => this.chooseCurrency();
    rate.onchange = () => this.switchCurrency();
  }

  // The first project that is shown is the problem file's.
  show(project) {
    this.project = project;
    this.inFile ??= project;
    setOptions(kind, project.kinds, project.kind);
    kind.disabled = project.kinds.length < 2;
    const chosen = project.climates.findIndex((one) => one.chosen);
    const presets = project.climates.map(({ label }, at) => ({ value: String(at), label }));
    setOptions(climate, [{ value: "", label: "As given below" }, ...presets], chosen < 0 ? "" : String(chosen));
    climate.closest(".field").hidden = !presets.length;
    if (project.rate) this.rates.set(project.currency, project.rate);
    if (!this.choosingCurrency) this.showCurrency(project.currency, project.rate);
  }

  // While the inputs are refused the server describes no project, so it is read from the page's own edits.
  showLayers({ kind, money }) {
    const converted = money.currency && { currency: money.currency, rate: Number(money.exchange_rate || 1) };
    const { currency, rate } = converted || this.inFile;
    this.show({ ...this.project, kind: kind["resource.type"] ?? this.inFile.kind, currency, rate });
  }

  // Clears the messages and any currency that still waits for its rate, as when other inputs are restored.
  clear() {
    this.choosingCurrency = false;
    for (const part of ["kind", "currency"]) this.tell(part, {});
  }

  showCurrency(code, perUsd) {
    const { currency: inForce, price_year: year } = this.project;
    currency.value = code;
    rate.value = perUsd ?? "";
    rate.disabled = code === "USD";
    $("#rate-label").textContent = code === "USD" ? "Rate per USD" : `Rate, in ${code} per USD`;
    $("#convert").parentNode.hidden = code === "USD" || code !== inForce;
    const worth = code !== "USD" && perUsd ? ` Read as 1 USD = ${perUsd} ${code}, so 1 ${code} = ${rounded(1 / perUsd)} USD.` : "";
    const waiting = perUsd ? `Amounts are still in ${inForce}.` : `Give the number of ${code} that one USD buys. Until then, amounts stay in ${inForce}.`;
    $("#currency-read").textContent = code === inForce ? `Amounts are in ${code} of ${year}.${worth}` : waiting;
  }

  tell(part, { answer, failure }) {
    $(`#${part}-notice`).textContent = answer?.notice ?? "";
    $(`#${part}-fault`).textContent = failure ? asSentence(failure.message) : "";
  }

  async switchKind() {
    const line = await this.change({ kind: kind.value });
    if (line.failure) kind.value = this.project.kind;
    const otherField = line.failure?.path && line.failure.path !== "resource.type";
    this.tell("kind", otherField ? { failure: { message: `First correct ${line.failure.path}: ${line.failure.message}` } } : line);
  }

  // No rate is assumed: a new currency waits for one, unless the user has already given it on this page.
  chooseCurrency() {
    const code = currency.value.trim().toUpperCase() || this.project.currency;
    const known = code === "USD" ? 1 : this.rates.get(code);
    this.clear();
    this.choosingCurrency = code !== this.project.currency;
    this.showCurrency(code, known);
    if (!this.choosingCurrency) return;
    if (known || !/^[A-Z]{3}$/.test(code)) this.switchCurrency();
    else rate.focus();
  }

  async switchCurrency() {
    const line = await this.change({ currency: currency.value, rate: rate.value, convert: $("#convert").checked });
    this.choosingCurrency = Boolean(line.failure);
    this.tell("currency", line);
  }
}

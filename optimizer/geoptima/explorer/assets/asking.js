// Questions to the server. Each part of the page has at most one under way.
import { $ } from "./dom.js";

const GONE = "The explorer has stopped. Run 'geoptima explore' again, and open the address that it prints.";

// Resolves to the last line, which holds an answer or a failure. Earlier lines go to `hear`.
export async function ask(name, question, signal, hear = () => {}) {
  try {
    const response = await fetch(`ask/${name}`, { method: "POST", body: JSON.stringify(question), signal });
    if (response.headers.get("content-type") === "application/json") return await response.json();
    if (!response.ok) return { failure: { message: await response.text() } };
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    let last = null;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      const lines = part.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop();
      for (const line of lines.map((text) => JSON.parse(text))) {
        if (line.answer || line.failure) last = line;
        else hear(line);
      }
    }
    return last ?? { failure: { message: GONE } };
  } catch (error) {
    if (!(error instanceof TypeError) && !signal?.aborted) throw error;
    return { failure: { message: GONE } };
  }
}

// One part's work: its state, its progress, and whether what it shows is stale.
export class Work {
  constructor(bar, contents, again, cancel = () => this.cancel()) {
    Object.assign(this, { bar, contents, running: null, shown: false });
    $(".cancel", bar).onclick = cancel;
    $(".again", bar).onclick = again;
  }

  // Any change of state ends the question under way, so its answer can never land.
  set(state, text = "") {
    this.running?.abort();
    this.running = null;
    const focused = this.bar.contains(document.activeElement);
    const stale = this.shown && (state === "failed" || state === "cancelled");
    this.bar.dataset.state = state;
    $("span", this.bar).textContent = text + (stale ? " The greyed answer is out of date." : "");
    $("progress", this.bar).hidden = $(".cancel", this.bar).hidden = state !== "working";
    $("progress", this.bar).removeAttribute("value");
    $(".again", this.bar).hidden = state !== "cancelled";
    if (focused) $("button:not([hidden])", this.bar)?.focus();
    for (const node of this.contents) node.classList.toggle("stale", state !== "done");
  }

  cancel() {
    this.set("cancelled", "Cancelled.");
  }

  // Resolves to the last line, or to null if something newer has taken its place.
  async run(name, question, text, hear = () => {}) {
    this.set("working", text);
    const mine = (this.running = new AbortController());
    const line = await ask(name, question, mine.signal, (line) => {
      if (this.running !== mine) return;
      if (line.progress) Object.assign($("progress", this.bar), { value: line.progress.share, title: line.progress.task });
      else hear(line);
    });
    if (this.running !== mine) return null;
    this.running = null;
    if (line.failure) this.set("failed", line.failure.message);
    return line;
  }

  done(text = "") {
    this.shown = true;
    this.set("done", text);
  }
}

export const $ = (selector, within = document) => within.querySelector(selector);

// Children that are strings become text, never markup.
export function make(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Only while they differ, so that the choice and the focus stay.
export function setOptions(select, options, value) {
  const key = JSON.stringify(options);
  if (select.dataset.options !== key) {
    select.dataset.options = key;
    select.replaceChildren(...options.map((option) => make("option", { value: option.value }, option.label)));
  }
  select.value = value;
}

// The server's messages about a field are clauses, made to follow the field's name.
export const asSentence = (clause) => clause.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)).replace(/([^.?])$/, "$1.");

export function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

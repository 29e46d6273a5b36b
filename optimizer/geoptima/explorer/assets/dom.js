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

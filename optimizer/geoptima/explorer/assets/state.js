// The page's inputs, as layers of edits on the problem file. `page_state.py` describes each layer.
export const START = { money: {}, kind: {}, edits: {}, set_aside: {}, factor: 1 };

// The newer edits come last, so that they win over an input that says the same in another way.
function laidOver(older, newer) {
  return { ...Object.fromEntries(Object.entries(older).filter(([path]) => !(path in newer))), ...newer };
}

export const withEdits = (state, edits) => ({ ...state, edits: laidOver(state.edits, edits) });

export function withoutEdit(state, path) {
  const { [path]: _, ...edits } = state.edits;
  return { ...state, edits };
}

export const isStart = (state) => [state.money, state.kind, state.edits, state.set_aside].every((layer) => !Object.keys(layer).length);

// What a question to the server says about the inputs.
export const questionOf = (state) => ({ edits: [state.money, state.kind, state.edits].reduce(laidOver), typed: true });

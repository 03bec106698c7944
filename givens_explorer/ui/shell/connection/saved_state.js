// Keeps a value of the server's through Reconnect, or for the life of the tab, and hands it back.

import { insist } from "./retry.js"
import { keep, kept, noteAt } from "./state_store.js"

/** @param {{model: Model<{key: string, value: object, lasting: boolean, heard: boolean}>}} component */
export function render({ model }) {
  const name = `givens-state ${model.key}`
  const noted = model.lasting ? noteAt(name) : null
  kept(model.key).then((saved) => {
    const value = saved ?? noted
    keep(model.key, () => (value && !model.heard ? value : model.value))
    if (value) insist(model, () => value)
  })

  function note() {
    try {
      sessionStorage.setItem(name, JSON.stringify(model.value))
    } catch {} // storage is refused
  }
  if (model.lasting) model.on("value", note)
}

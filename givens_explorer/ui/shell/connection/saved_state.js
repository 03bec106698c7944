// Keeps a value of the server's through Reconnect, and hands it back.

import { insist } from "./retry.js"
import { keep, kept } from "./state_store.js"

/** @param {{model: Model<{key: string, value: object, heard: boolean}>}} component */
export function render({ model }) {
  kept(model.key).then((value) => {
    keep(model.key, () => (value && !model.heard ? value : model.value))
    if (value) insist(model, () => value)
  })
}

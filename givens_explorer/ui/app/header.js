// The links to the pages, and the Material page around them.

import { build } from "../shell/browser/dom.js"
import { fitDrawer } from "./drawer.js"
import { batchLayouts, followSize } from "./layouts.js"

/** Panel calls this before anything is drawn.
 * @param {{model: Model}} component */
export function initialize({ model }) {
  const [page] = model.document.roots()
  batchLayouts(page)
  fitDrawer(page)
  model.document.idle.connect(() => followSize(page))
}

/** @param {{model: Model<{links: Record<string, string[]>, current: string, dark: boolean}>}} component */
export function render({ model }) {
  const root = build(`<nav aria-label="Pages"></nav>`)
  function show() {
    const links = Object.entries(model.links).map(([name, [title, tooltip]]) => {
      const link = Object.assign(document.createElement("a"), {
        href: `?page=${name}${model.dark ? "&theme=dark" : ""}`,
        title: `${title}: ${tooltip}`,
        ariaLabel: title,
        ariaCurrent: name === model.current ? "page" : null,
      })
      const last = title.lastIndexOf(" ") + 1 // a phone has room for the last word only
      const rest = build("<span></span>")
      rest.textContent = title.slice(0, last)
      link.append(rest, title.slice(last))
      return link
    })
    root.replaceChildren(...links)
  }
  model.on("dark", show)
  show()
  return root
}

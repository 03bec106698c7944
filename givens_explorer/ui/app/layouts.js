// When the page is laid out: Panel 1.9 does it too often, and 1.11 too seldom.

/** Lay the page out once its main area has a new size. Panel 1.11 leaves plots at their old one.
 * @param {object} page the root model, once it is drawn */
export function followSize(page) {
  const view = Bokeh.index.get(page)
  if (!("schedule_layout" in view)) return
  let [timer, reports] = [0, 0]
  new ResizeObserver(() => {
    clearTimeout(timer)
    if (reports++) timer = setTimeout(() => view.invalidate_layout(), 80) // the first is no change
  }).observe(view.shadow_el.querySelector("main"))
}

/** Answer all requests for a layout, until the browser is next free, with one. Panel 1.9 asks once
 * for each component that appears: dozens of times in a row while a page loads.
 * @param {{default_view: {prototype: any}}} page the root model */
export function batchLayouts(page) {
  const views = page.default_view.prototype
  if ("schedule_layout" in views) return // this Panel does so itself
  /** @type {Set<string>} */
  const wanted = new Set()
  let working = false
  for (const name of ["invalidate_layout", "compute_layout"]) {
    const now = views[name]
    views[name] = function () {
      if (working || this.model !== page) return now.call(this)
      if (!wanted.size) setTimeout(() => layOut(this))
      wanted.add(name)
    }
  }

  /** @param {any} view */
  function layOut(view) {
    const name = wanted.has("invalidate_layout") ? "invalidate_layout" : "compute_layout"
    wanted.clear()
    working = true
    try {
      view[name]()
    } finally {
      working = false
    }
    view.notify_finished()
  }
}

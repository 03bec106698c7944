// Panel 1.9 lays out the whole page, every plot included, once for each component that appears or
// changes size: dozens of times in a row while a page loads. The last of them is all that shows.

/** Make the page's view answer all requests for a layout, until the browser is next free, with one.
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

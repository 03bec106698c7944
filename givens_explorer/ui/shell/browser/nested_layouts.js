// Bokeh hands a layout down through only two nested columns. Any deeper, a row of plots beside a
// single one is never drawn, and the page never finishes loading. `panel.bind` makes just that of
// `Column(residual(live), curves(live))`. See https://github.com/holoviz/panel/issues/5528.

/** Mend that for the whole page, once.
 * @param {BokehView} view any that Bokeh lays out */
export function handLayoutsDown(view) {
  let views = view
  while (views && !Object.hasOwn(views, "_propagate_layout")) views = Object.getPrototypeOf(views)
  if (!views || views.handsLayoutsDown) return
  const toChildren = views._propagate_layout
  views.handsLayoutsDown = true
  views._propagate_layout = function () {
    toChildren.call(this)
    for (const child of this.layoutable_views) {
      if (child.layout) child._propagate_layout()
    }
  }
  view.root.ready.then(() => {
    view.invalidate_layout()
    requestAnimationFrame(() => setTimeout(() => view.root.notify_finished()))
  })
}

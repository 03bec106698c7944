// The drawer of settings opens by itself only where the page fits beside it.

/** @param {{data: {sidebar_open: boolean}}} page the Material page's model */
export function fitDrawer(page) {
  const roomy = matchMedia("(width >= 1000px)")
  const overlaid = matchMedia("(width < 700px)") // as in material.css
  page.data.sidebar_open = roomy.matches
  roomy.addEventListener("change", () => {
    page.data.sidebar_open = roomy.matches
  })
  overlaid.addEventListener("change", () => {
    if (overlaid.matches) page.data.sidebar_open = false
  })
  document.addEventListener(
    "click",
    (event) => {
      if (overlaid.matches && closesDrawer(event)) page.data.sidebar_open = false
    },
    { capture: true },
  )
}

/** A tap beside the drawer does, and so does the choice of an Example, which is there to be seen.
 * @param {Event} click */
function closesDrawer(click) {
  const path = click.composedPath().filter((part) => part instanceof Element)
  const passes = (/** @type {string} */ selector) => path.some((part) => part.matches(selector))
  return path[0]?.matches(".MuiDrawer-root") || (passes(".examples") && passes("[role=menuitem]"))
}

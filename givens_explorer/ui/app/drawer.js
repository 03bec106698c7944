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
  document.addEventListener("click", (event) => {
    const beside = event.composedPath()[0]
    if (overlaid.matches && beside instanceof Element && beside.matches(".MuiDrawer-root")) {
      page.data.sidebar_open = false
    }
  })
}

// Inside a still. A page that was opened from a folder may not measure its frames itself.

export function tellHeight() {
  const root = document.documentElement
  const tell = () =>
    parent.postMessage({ stillHeight: Math.ceil(root.getBoundingClientRect().height) }, "*")
  new ResizeObserver(tell).observe(root)
}

// Hands the browser a file that the server has made.

/** @param {{model: Model}} component */
export function render({ model }) {
  model.on("msg:custom", (/** @type {{name: string, data: ArrayBuffer}} */ { name, data }) => {
    const link = document.createElement("a")
    link.href = URL.createObjectURL(new Blob([data]))
    link.download = name
    link.click()
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
  })
}

// In a notebook that nbconvert has exported, puts each still in the place of its live page.

{
  const hasServer = document.getElementById("jupyter-config-data") || "Jupyter" in window
  const isExport = document.querySelector("body.jp-Notebook, #notebook-container, .reveal")
  for (const still of document.querySelectorAll("template")) {
    const { livePage } = still.dataset
    if (hasServer || !isExport || !livePage) continue
    const hiding = document.createElement("style")
    hiding.textContent = `[id="${livePage}"] { display: none !important }`
    still.replaceWith(hiding, document.importNode(still.content, true))
  }
}

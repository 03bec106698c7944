// What the scripts know of JupyterLab's own markup.

export function isDarkNotebook() {
  return document.body.dataset.jpThemeLight === "false"
}

/** JupyterLab takes the arrow keys and the space bar unless it is told not to.
 * @param {HTMLElement} element */
export function keepKeys(element) {
  element.dataset.lmSuppressShortcuts = "true"
}

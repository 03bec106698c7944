// Small helpers for building and updating elements.

/** The one element of some HTML. Users' text never goes through here.
 * @param {string} html */
export function build(html) {
  const template = document.createElement("template")
  template.innerHTML = html
  return /** @type {HTMLElement} */ (document.adoptNode(template.content).firstElementChild)
}

/** A descendant that is known to be there.
 * @template {Element} [Found=HTMLElement]
 * @param {Element} root
 * @param {string} selector
 * @param {new () => Found} [_kind] its class, if that matters to the caller */
export function part(root, selector, _kind) {
  return /** @type {Found} */ (root.querySelector(selector))
}

/** Set an element's text, sparing the browser a layout if it is the same.
 * @param {Element} element
 * @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text
}

/** Whether an event comes from the page that an element is part of. A notebook may have several.
 * @param {Element} element
 * @param {Event} event */
export function isOnPageOf(element, event) {
  return event.composedPath().includes(pageAround(element) ?? element)
}

/** @param {Element} element
 * @returns {Element | null} */
function pageAround(element) {
  const root = element.getRootNode()
  const page = element.closest(".givens-page")
  return page ?? (root instanceof ShadowRoot ? pageAround(root.host) : null)
}

// Making elements from data, which may hold users' text.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg"

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function htmlElement(tag, className = "", ...children) {
  const element = Object.assign(document.createElement(tag), { className })
  element.append(...children)
  return element
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svgElement(tag, attributes = {}, ...children) {
  const element = document.createElementNS(SVG_NAMESPACE, tag)
  setAttributes(element, attributes)
  element.append(...children)
  return element
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value))
}

/** A method's name, after a dot of its colour.
 * @param {{label: string, color: string}} method */
export function namedMethod({ label, color }) {
  const name = htmlElement("span", "method", label)
  name.style.setProperty("--color", color)
  return name
}

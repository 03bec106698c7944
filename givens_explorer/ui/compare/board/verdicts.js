// Who won at each value: the strip under the axis, and the table of means.

import { htmlElement, namedMethod } from "./elements.js"

/** A cell for each value, with a bar that the methods share by their wins.
 * @param {Compared} picture */
export function stripOf({ columns, methods, symbol }) {
  return columns.map(({ label, wins, draws, winner, verdict, detail }) => {
    const shares = wins.map((count, method) => {
      const share = htmlElement("i")
      share.style.width = `${(100 * count) / (draws || 1)}%`
      share.style.background = methods[method].color
      return share
    })
    const cell = htmlElement(
      "div",
      winner === null ? "open" : "won",
      htmlElement("div", "bar", ...shares),
      htmlElement("b", "", verdict),
      htmlElement("span", "", detail),
    )
    cell.title = verdict && `${symbol} = ${label}. ${verdict}. ${detail}`
    return cell
  })
}

/** The caption, the head and the body.
 * @param {Compared} picture */
export function tableOf({ columns, methods, symbol, measure, seeds }) {
  const judged = methods.length > 1
  const headings = [symbol, ...methods.map(namedMethod), ...(judged ? ["Winner"] : [])]
  const head = htmlElement("tr", "", ...headings.map((heading) => htmlElement("th", "", heading)))
  const rows = columns.map(({ label, series, winner, verdict, detail }) => {
    const means = series.map(({ text }, n) => htmlElement("td", n === winner ? "won" : "", text))
    const row = htmlElement("tr", "", htmlElement("th", "", label), ...means)
    const how = htmlElement("span", "detail", detail && ` (${detail})`)
    if (judged) row.append(htmlElement("td", "winner", verdict, how))
    return row
  })
  if (judged) head.lastElementChild?.classList.add("winner")
  return [
    htmlElement("caption", "", seeds ? `${measure}: the mean of the draws` : measure),
    htmlElement("thead", "", head),
    htmlElement("tbody", "", ...rows),
  ]
}

/** What can be wrong with any screen. Each function runs in the page, and gives a line for each fault. */

/** Anything that scrolls or is cut off sideways, other than a table or a listing in its own frame. */
export function layoutFaults() {
  const { document, getComputedStyle, innerHeight } = globalThis
  const mayBeWide =
    '.scroller, pre, [class^="ag-"], .ag-root-wrapper *, .visually-hidden, input, select, textarea'
  const isCutOff = (element) => {
    const { overflowX, textOverflow } = getComputedStyle(element)
    const clips = overflowX !== 'visible' || element === document.documentElement
    return clips && textOverflow !== 'ellipsis' && element.scrollWidth > element.clientWidth + 1
  }
  const wide = [...document.querySelectorAll('html, body *')].filter(
    (element) => !element.matches(mayBeWide) && isCutOff(element),
  )
  return [
    ...wide.map((element) => `too wide: ${element.cloneNode().outerHTML}`),
    ...(document.documentElement.scrollHeight > innerHeight ? ['the window itself scrolls'] : []),
  ]
}

/** Anything that invites a click and cannot take the focus. The grid has its own arrow keys. */
export function mouseOnlyControls() {
  const { document, getComputedStyle } = globalThis
  const takesFocus = 'a[href], button, input, select, textarea, summary, label, [tabindex], .ag-root-wrapper'
  return [...document.querySelectorAll('#app *')]
    .filter((element) => getComputedStyle(element).cursor === 'pointer')
    .filter((element) => element.closest(takesFocus)?.matches('main, .content, .sheet') ?? true)
    .map((element) => `mouse only: ${element.cloneNode().outerHTML}`)
}

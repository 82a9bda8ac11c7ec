/** Builds elements from Markdown's tokens, so that no text is ever taken for HTML. */
import type { Token } from 'markdown-it'
import { h, type VNode } from 'vue'
import { RouterLink } from 'vue-router'
import { anchorOf, imageAddress, routeOf, type ManualPage } from './manual'

type Content = (VNode | string)[]

const attribute = (token: Token, name: string): string => String(token.attrGet(name) ?? '')

function link(address: string, content: Content, page: ManualPage): Content {
  const to = routeOf(address, page)
  if (to) return [h(RouterLink, { to }, () => content)]
  // The window never leaves the app, so an outside address is given to be copied.
  return /^https?:/.test(address) && content[0] !== address ? [...content, ` (${address})`] : content
}

function element(opening: Token, inner: Token[], page: ManualPage): Content {
  const content = build(inner, page)
  if (opening.hidden) return content
  if (opening.tag === 'a') return link(attribute(opening, 'href'), content, page)
  if (opening.tag === 'table') return [h('div', { class: 'scroller', tabindex: 0 }, h('table', content))]
  if (opening.type === 'heading_open')
    return [h(opening.tag, { 'data-anchor': anchorOf(inner[0].content) }, content)]
  const isBlankHeading = opening.tag === 'th' && content.length === 0
  return [h(isBlankHeading ? 'td' : opening.tag, Object.fromEntries(opening.attrs ?? []), content)]
}

function leaf(token: Token, page: ManualPage): Content {
  switch (token.type) {
    case 'inline':
      return build(token.children ?? [], page)
    case 'text':
      return [token.content]
    case 'softbreak':
      return [' ']
    case 'image':
      return [h('img', { src: imageAddress(attribute(token, 'src'), page), alt: token.content })]
    case 'fence':
    case 'code_block':
      return [h('pre', { tabindex: 0 }, h('code', token.content))]
    default:
      return [h(token.tag, token.content)]
  }
}

function build(tokens: Token[], page: ManualPage): Content {
  const content: Content = []
  let depth = 0
  let opened = 0
  for (const [index, token] of tokens.entries()) {
    if (depth === 0) opened = index
    depth += token.nesting
    if (depth > 0) continue
    const inner = tokens.slice(opened + 1, index)
    content.push(...(index === opened ? leaf(token, page) : element(tokens[opened], inner, page)))
  }
  return content
}

export const renderPage = ({ page }: { page: ManualPage }): Content => build(page.tokens, page)
renderPage.props = ['page']

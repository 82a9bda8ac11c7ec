export { renderFigure } from './figure'
export { renderHtml } from './html'

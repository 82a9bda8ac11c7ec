import { PALETTES } from '@shared/views/chart/palette'

const { accent, danger, text, faintText, grid, axis } = PALETTES.light

export const REPORT_STYLE = `
* { box-sizing: border-box; margin: 0; }
html { color-scheme: light; background: white; }
body { max-width: 1024px; margin: auto; padding: 44px 32px 64px; color: ${text};
  font: 14px/1.5 Inter, system-ui, "Segoe UI", Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums; }
h1, h3, p, dd, figcaption, pre { overflow-wrap: anywhere; }
header { padding-bottom: 14px; border-bottom: 2px solid ${accent}; }
.brand { color: ${accent}; font-size: 11px; font-weight: 700; letter-spacing: 0.1em; text-transform: uppercase; }
h1 { margin: 4px 0; font-size: 26px; line-height: 1.25; }
h2 { font-size: 18px; break-after: avoid; }
h3 { margin-top: 6px; font-size: 15px; break-after: avoid; }
.heading { margin-bottom: 4px; font-size: 13px; font-weight: 600; break-after: avoid; }
.subtitle, .aside, dt { color: ${faintText}; }
.aside { font-size: 12px; }
.lead { font-size: 18px; line-height: 1.4; }
section { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 12px 18px; margin-top: 30px; }
section > * { grid-column: 1 / -1; }
.callout { padding: 7px 12px; border-left: 3px solid ${accent}; background: #f0f8f7; font-size: 13px; break-inside: avoid; }
.callout.warning { border-color: #b7791f; background: #fdf7e8; }
.callout.danger { border-color: ${danger}; background: #fdeee7; }
.caveat { color: ${danger}; font-size: 12px; font-weight: 600; }
.caveat.whole { font-size: 15px; }
.equation { display: flex; align-items: baseline; break-before: avoid; }
.equation span { flex: 1; font: 17px Cambria, "Times New Roman", serif; text-align: center; white-space: pre-wrap; }
pre { padding: 9px 13px; border-radius: 6px; background: #f4f6f6; font-size: 12.5px; white-space: pre-wrap; }
.tiles { display: flex; flex-wrap: wrap; gap: 10px; break-inside: avoid; }
.tiles > div { flex: 1 1 170px; padding: 9px 13px; border: 1px solid #dbe1e7; border-radius: 6px; }
.tiles dt { font-size: 12px; }
.tiles dt + dd { font-size: 20px; font-weight: 600; white-space: nowrap; }
.tiles > :first-child dt + dd { color: ${accent}; }
.list { font-size: 13px; }
.list > div { display: grid; grid-template-columns: minmax(140px, 30%) 1fr; gap: 12px; padding: 2px 0; border-bottom: 1px solid ${grid}; }
figure { margin-bottom: 6px; break-inside: avoid; }
figcaption strong { color: ${text}; }
figure.half { grid-column: span 3; }
figure.small { grid-column: span 2; }
svg { display: block; width: 100%; height: auto; }
.scroll { margin-bottom: 5px; overflow-x: auto; }
.table { break-inside: avoid; }
table { min-width: 55%; border-bottom: 1px solid ${axis}; border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 12px; text-align: right; vertical-align: top; white-space: nowrap; }
th { color: ${faintText}; font-size: 12px; font-weight: 600; }
tr > :first-child { padding-left: 0; }
.text { text-align: left; white-space: normal; }
.group { padding-bottom: 0; text-align: center; }
.group span { display: block; border-bottom: 1px solid ${axis}; }
thead { border-bottom: 1px solid ${axis}; }
tbody tr + tr { border-top: 1px solid ${grid}; }
tr { break-inside: avoid; }
.dense { width: 100%; }
.dense th, .dense td { padding-inline: 6px; }
summary { color: ${accent}; font-size: 13px; cursor: pointer; }
@media screen and (max-width: 700px) { body { padding: 20px 16px; } figure.half, figure.small { grid-column: 1 / -1; } }
@page { margin: 15mm; }
@media print {
  body { max-width: none; padding: 0; zoom: 0.72; print-color-adjust: exact; }
  details:not([open]) { display: none; }
  .scroll { overflow: visible; }
}
`

import type { CheckName, Checks } from '../../../../results/checks'
import type { ChartSpec, Figure } from '../../../../views/tree'
import { readingsOf } from './readings'

/** None if there is nothing to draw. */
export function figure(
  id: string,
  title: string,
  caption: string,
  chart: ChartSpec,
  status?: Figure['status'],
): Figure[] {
  return chart.series.some(({ points }) => points.length > 0)
    ? [{ kind: 'figure', id: `check-${id}`, title, caption, status, size: 'half', chart }]
    : []
}

/** The figure that carries a check's reading and result. `subject` tells it from the check's other figures. */
export function checkFigure(checks: Checks, name: CheckName, chart: ChartSpec, subject?: string): Figure[] {
  const id = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
  return readingsOf(checks)
    .filter((one) => one.name === name)
    .flatMap(({ title, text, status }) =>
      figure(
        id,
        subject ? `${title}: ${subject}` : title,
        text,
        chart,
        status === 'skipped' ? undefined : status,
      ),
    )
}

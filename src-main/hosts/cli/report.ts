import { basename, extname } from 'node:path'
import type { Service } from '@main/service'
import type { EncodedFile } from '@shared/api'
import type { Run } from '@shared/results/runs'
import { allNodes } from '@shared/views/nodes'
import { runView } from '@shared/views/run'
import { Option, type Command } from 'commander'
import { print } from './output'
import { withService } from './session'
import { usageError, wholeNumber } from './values'
import { refuseToOverwrite, statOf, writeFiles } from './write-files'

interface ReportOptions {
  out: string
  sections?: string
  figure?: string
}

type Format = 'html' | 'svg' | 'png'

const FORMATS = new Map<string, Format>([
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.svg', 'svg'],
  ['.png', 'png'],
])

function chooseFormat({ out, figure }: ReportOptions): Format {
  const format = FORMATS.get(extname(out).toLowerCase())
  if (format && (format !== 'html' || figure === undefined)) return format
  throw usageError(
    `"${out}" does not end in an extension for ${figure === undefined ? 'a report' : 'a figure'}.`,
    'Use .html for a report, or .svg or .png with --figure.',
  )
}

function render(service: Service, run: Run, format: Format, options: ReportOptions): Promise<EncodedFile> {
  const view = runView(run)
  if (format === 'html') {
    const known = view.sections.map(({ id }) => id)
    const sections = options.sections?.split(',').map((id) => id.trim())
    const unknown = sections?.find((id) => !known.includes(id))
    if (unknown !== undefined)
      throw usageError(`Run ${run.id} has no section "${unknown}".`, `It has ${known.join(', ')}.`)
    return service.call('reports.render', { id: run.id, format, sections })
  }
  const figures = allNodes(view.sections).filter((node) => node.kind === 'figure')
  const figure = figures.find(({ id }) => id === options.figure)
  if (figure) return service.call('figures.render', { figure: { ...figure }, format })
  throw usageError(
    `A .${format} file holds one figure.`,
    `Choose it with --figure: ${figures.map(({ id }) => id).join(', ')}.`,
  )
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description('write a run as a report, or one of its figures')
    .argument('<id>', 'a run', wholeNumber(1))
    .requiredOption('--out <file>', 'where to write: .html, or .svg or .png with --figure')
    .option('--sections <ids>', 'only these sections, split by commas')
    .addOption(new Option('--figure <id>', 'only this figure').conflicts('sections'))
    .action((id: number, _options, command: Command) =>
      withService<ReportOptions>(command, async (service, options) => {
        const { out, store } = options
        const format = chooseFormat(options)
        const run = await service.call('runs.get', { id })
        // A data file may have any extension, and the store knows it only by name.
        const inputs = run.kind === 'fit' ? run.data.parts.filter(({ role }) => role !== 'ignore') : []
        if (statOf(out) && inputs.some(({ file }) => basename(file) === basename(out)))
          refuseToOverwrite(out, 'an input file')
        const bytes = Buffer.from((await render(service, run, format, options)).base64, 'base64')
        writeFiles([{ name: out, bytes }], { store })
        print(options, { id, out, format }, () => `Wrote ${out}`)
      }),
    )
}

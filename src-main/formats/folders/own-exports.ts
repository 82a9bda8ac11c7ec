/** Taufit's own exports hold tables that look like a stock's data, but are results or have been through the data rules. */
import type { SourceFile } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { baseName, folderOf } from '../file-names'

interface Export {
  /** The file at its top that tells it, and how that begins. */
  marker: string
  opening: string
  /** Another file that only this kind has. */
  sibling: RegExp
  /** The files that must not be taken for data. */
  tables: RegExp
  cause: string
  remedy: string
}

const R_EXPORT = {
  marker: 'taufit.R',
  opening: '# What Taufit found.',
  cause: 'It is part of Taufit’s export of a fit to R, made after the data rules.',
  remedy:
    'Open the export’s folder "stock". If it has none, open the original files, or the zip from the Data tab’s export menu.',
}

const EXPORTS: Export[] = [
  { ...R_EXPORT, sibling: /^cohort\.cpp$/, tables: /^data\/(catch|survey|mortality|covariates)\.csv$/ },
  {
    ...R_EXPORT,
    sibling: /^state_space\.cpp$/,
    tables: /^(data\/(observations|known|covariates)\.csv|sam\.cfg)$/,
  },
  {
    marker: 'README.txt',
    opening: 'Report: ',
    sibling: /^(tables\/table|figures\/.*figure)-\w+-.+\.csv$/,
    tables: /^(README\.txt$|tables\/table-|figures\/.*figure-)/,
    cause: 'It is part of a Taufit report, which holds results and not the stock’s data.',
    remedy: 'Open the original files, or the zip from the Data tab’s export menu.',
  },
]

/** By name, each such file, with the problem to give if no stock is found without it. */
export function findOwnExports(files: SourceFile[]): Map<string, Problem> {
  const found = new Map<string, Problem>()
  for (const { name, bytes } of files) {
    for (const { marker, opening, sibling, tables, cause, remedy } of EXPORTS) {
      if (baseName(name) !== marker || Buffer.from(bytes.subarray(0, opening.length)).toString() !== opening)
        continue
      const folder = folderOf(name)
      const paths = files.flatMap((file) =>
        file.name.startsWith(folder) ? file.name.slice(folder.length) : [],
      )
      if (!paths.some((path) => sibling.test(path))) continue
      for (const file of paths.filter((path) => tables.test(path)).map((path) => folder + path))
        found.set(file, { code: 'foreign-format', place: { file }, cause, remedy })
    }
  }
  return found
}

/**
 * Writes the files of an R export that differ from fit to fit. The templates and scripts are in resources/r-export.
 */
import { textFile, writeLongCsv } from '@main/formats/writing/long-csv'
import type { Fit } from '@shared/runs/fit/schema'
import type { SourceFile } from '@shared/stock/loading'
import { cohortExport } from './cohort'
import { rLiteral, RVector } from './literal'
import { stateSpaceExport } from './state-space'

export function writeRFiles({ data: { stock, hash }, result, appVersion }: Fit): SourceFile[] {
  const { model } = result
  const own =
    model.family === 'state-space' ? stateSpaceExport(stock, model, result) : cohortExport(stock, model)
  const taufit = {
    stock: stock.simulated ? `${stock.name} (simulated data)` : stock.name,
    version: appVersion,
    dataHash: hash,
    logLik: result.logLik,
    tau: result.tau,
    warnings: new RVector(result.warnings.map(({ message }) => message)),
    estimates: result.estimates.map(({ parameter, name, at, withAge, value }) => ({
      parameter,
      name,
      at,
      withAge,
      value,
    })),
    ...own.results,
  }
  return [
    textFile('settings.R', [
      `# The fit's settings. ${own.settingsNote}`,
      `model <- ${rLiteral(own.settings)}`,
    ]),
    textFile('taufit.R', ['# What Taufit found.', `taufit <- ${rLiteral(taufit)}`]),
    ...own.tables.map(({ name, bytes }) => ({ name: `data/${name}`, bytes })),
    ...(own.otherFiles ?? []),
    // The tables above have been through the data rules, so only these read back as the stock.
    ...writeLongCsv(stock).map(({ name, bytes }) => ({ name: `stock/${name}`, bytes })),
  ]
}

/** The commands that repeat a fit. */
import { ANALYSIS_NAMES, isStateSpace, seedOf, type Fit } from './schema'
import { structureOrigin } from './structure-origin'
import { type StockVersion } from '../../results/runs'
import { fitSettingsSchema } from '../../settings/fit'
import { BIOLOGY_ROLES } from '../../stock/biology'
import type { PartChoices, Role } from '../../stock/loading'
import { paragraph } from '../../views/nodes'
import { command, flag } from '../../report/command'
import type { ChapterNode } from '../../report/document'

type Groups = Parameters<typeof command>[1]

const FLAGGED_ROLES: (Role | undefined)[] = ['catch', 'survey', 'mortality', 'covariates', ...BIOLOGY_ROLES]
const PART_FLAGS: Record<keyof PartChoices, string> = {
  role: '--role',
  layout: '--layout',
  decimal: '--decimal',
  valueColumn: '--value-column',
  surveyName: '--survey-name',
  fleets: '--fleets',
}

/** A name that begins with a dash would be read as a flag. */
const asPath = (name: string): string => (name.startsWith('-') ? `./${name}` : name)

/** No flag can name a file within an archive as a path. */
const isInArchive = (id: string): boolean => /\.zip\//i.test(id)

/** The one path that brings every file that no flag names. */
function barePath({ parts, choices }: StockVersion): string[] {
  if (choices.onlyChosen) return []
  const named = (id: string): boolean =>
    !isInArchive(id) && [...FLAGGED_ROLES, 'configuration'].includes(choices.parts?.[id]?.role)
  const files = [...new Set(parts.filter(({ id }) => !named(id)).map(({ file }) => file))]
  if (files.length === 0) return []
  const folder = files[0].split('/')[0]
  if (files.every((file) => file === folder || file.startsWith(`${folder}/`))) return [asPath(folder)]
  const index = parts.find(({ format }) => format === 'lowestoft-index')
  const isAllListed = parts.every(({ format, role }) => role === 'ignore' || format.startsWith('lowestoft'))
  return [index && isAllListed ? asPath(index.file) : '.']
}

/** The chosen configurations that the bare path does not bring, and which no flag but --config can. */
function configurationsApart(data: StockVersion): string[] {
  const path = barePath(data).at(0)
  return Object.entries(data.choices.parts ?? {}).flatMap(([id, { role }]) =>
    role !== 'configuration' || path === '.' || (path !== undefined && asPath(id).startsWith(`${path}/`))
      ? []
      : id,
  )
}

/** `config` is the file that the command gives with --config. */
function dataArguments(data: StockVersion, config?: string): Groups {
  const { parts = {}, mortality, timing = {}, plusGroup, asWritten, leaveOut, keep } = data.choices
  // The choices may name a survey that has since gone, which the command would refuse.
  const surveyFlags = (name: string, listed: string[] = []): Groups =>
    data.stock.surveys.filter((survey) => listed.includes(survey.name)).map((survey) => [name, survey.name])
  const skipped = [config, ...configurationsApart(data)]
  const byPart = Object.entries(parts)
    .filter(([id]) => !skipped.includes(id))
    .flatMap(([id, chosen]) =>
      Object.entries(chosen).map(([key, value]) =>
        key === 'role' && FLAGGED_ROLES.includes(chosen.role) && !isInArchive(id)
          ? flag(`--${value}`, value === 'mortality' && mortality !== undefined ? null : asPath(id))
          : [PART_FLAGS[key as keyof PartChoices], `${id}=${value}`],
      ),
    )
  return [
    barePath(data),
    ...byPart,
    flag('--mortality', mortality),
    ...Object.entries(timing).map(([survey, fraction]) => ['--timing', `${survey}=${fraction}`]),
    flag('--plus-group', plusGroup),
    ...(asWritten ? [['--as-written']] : []),
    ...surveyFlags('--leave-out', leaveOut),
    ...surveyFlags('--keep-survey', keep),
  ]
}

/** The stock's one configuration, if the fit's structure is just as that has it. */
function configurationOf(fit: Fit): string | undefined {
  if (!isStateSpace(fit) || fit.data.stock.configurations?.length !== 1) return undefined
  const origin = structureOrigin(fit.result.model.structure, fit.data.stock)
  return origin.kind === 'configuration' && !isInArchive(origin.file) ? origin.file : undefined
}

/** The structure is always stated, so that no other file in the folder can change it. */
function modelArguments(fit: Fit, config?: string): Groups {
  const { model } = fit.settings
  const asFlag = (choices: object): Groups[number] =>
    flag('--model', Object.keys(choices).length > 0 && choices)
  if (model.family !== 'state-space' || !isStateSpace(fit)) return [asFlag(model)]
  const { family, structure, ignoreUnsupported, ...rest } = model
  const fitted = fit.result.model.structure
  const start = ['--family', family]
  if (config !== undefined)
    return [
      start,
      ['--config', asPath(config)],
      flag('--ignore-unsupported', ignoreUnsupported === true || !!fitted.ignored?.length),
      asFlag(rest),
    ]
  return structureOrigin(fitted, fit.data.stock).kind === 'default'
    ? [start, ['--config', 'none'], asFlag(rest)]
    : [start, asFlag({ ...rest, structure: structure ?? fitted })]
}

function fitArguments(fit: Fit): Groups {
  const { outer, inner, innerTolerance, level } = fit.settings
  const assumed = fit.consequences && fit.assumptions
  const usual = fitSettingsSchema.parse({})
  return [
    flag('--outer', outer !== usual.outer && outer),
    flag('--inner', inner !== usual.inner && inner),
    flag('--inner-tolerance', innerTolerance),
    flag('--level', level),
    flag('--profile', fit.result.profile !== undefined),
    flag('--rivals', fit.rivals !== undefined),
    flag('--consequences', fit.consequences !== undefined),
    flag('--average-years', assumed?.averageYears),
    flag('--recruit-years', assumed?.recruitYears),
    flag('--spr', assumed?.spr),
    flag('--calibrate', fit.calibration !== undefined),
    flag('--replicates', fit.calibration?.replicates),
    flag('--diagnose', fit.checks !== undefined),
    flag('--peels', (fit.checks ?? fit.consequences) && fit.settings.peels),
    flag('--seed', seedsOf(fit).at(0)),
  ]
}

export function seedsOf(fit: Fit): number[] {
  return [...new Set(ANALYSIS_NAMES.flatMap((name) => seedOf(fit[name]) ?? []))]
}

/** No flag can say what the data screen changed. */
function wasEdited({ choices: { corrections = [], edits = [] } }: StockVersion): boolean {
  return corrections.length + edits.length > 0
}

function fromFiles(fit: Fit): ChapterNode[] {
  const { data } = fit
  if (wasEdited(data)) {
    return [
      paragraph(
        'The data were edited in Taufit, so the original files no longer give them. To pass on the stock with its runs:',
      ),
      command('export', [[data.id], ['--out', 'stock.taufit']]),
    ]
  }
  const [first, ...others] = seedsOf(fit)
  const reseed =
    others.length > 0
      ? ` It uses seed ${first} throughout, where this fit also used ${others.join(', ')}.`
      : ''
  const config = configurationOf(fit)
  const lacksFile = isStateSpace(fit) && configurationsApart(data).some((file) => file !== config)
  const hash = lacksFile
    ? 'The hash will differ, since it covers a SAM configuration that the command does without.'
    : 'It prints the hash, which should match.'
  return [
    paragraph(`From the data files, with the paths changed to where they are. ${hash}${reseed}`),
    command('fit', [...dataArguments(data, config), ...modelArguments(fit, config), ...fitArguments(fit)]),
  ]
}

/** A draft has no `id`. */
export function fitCommands(fit: Fit, id?: number): ChapterNode[] {
  const stored =
    id === undefined ? [] : [paragraph('In the store that holds this run:'), command('rerun', [[id]])]
  return [...stored, ...fromFiles(fit)]
}

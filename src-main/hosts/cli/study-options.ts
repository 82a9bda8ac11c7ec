/** The flags that choose a study's design, for the commands that run one. */
import type { Service, StudyPlan } from '@main/service'
import { parseWith } from '@shared/parse'
import type { StudyRun } from '@shared/runs/study/schema'
import { describeFixed, describeTies } from '@shared/settings/option-text'
import { STUDY_PRESETS, studyDesignSchema, type StudyDesign, type StudyPreset } from '@shared/settings/study'
import { estimatorsOf } from '@shared/settings/study-work'
import { correctedTau, isKnown, showTau, tauToStudy } from '@shared/runs/fit/view/as-source'
import { Option, type Command } from 'commander'
import { tell } from './output'
import { readSettings, runName, usageError, wholeNumber } from './values'
import { listFixed, type ModelOptions } from '@shared/settings/options'

export interface DesignOptions {
  preset?: StudyPreset
  plan?: string
  replicates?: number
  seed?: number
  name?: string
}

export function addDesignOptions(command: Command): Command {
  return command
    .argument('[design]', 'a JSON file that describes the study')
    .addOption(new Option('--preset <name>', 'a ready design').choices(Object.keys(STUDY_PRESETS)))
    .option('--replicates <n>', "data sets for each scenario (default: the design's)", wholeNumber(1))
    .option('--seed <n>', "the seed of the random numbers (default: the design's)", wholeNumber(0))
    .option('--name <name>', 'a name for the run', runName)
    .addOption(
      new Option('--plan <file>', 'in place of a design, the plan.json that "submit" wrote').conflicts([
        'preset',
        'replicates',
        'seed',
        'name',
      ]),
    )
}

/** The design that the file or --preset gives, or else `fallback`, with --replicates and --seed applied. */
export function chooseDesign(
  file: string | undefined,
  options: DesignOptions,
  fallback?: StudyDesign,
): StudyDesign {
  const { preset, replicates, seed } = options
  if (file !== undefined && preset !== undefined)
    throw usageError('Give either a design file or --preset, not both.')
  let design = fallback
  if (preset !== undefined) design = studyDesignSchema.parse(STUDY_PRESETS[preset])
  else if (file !== undefined) design = readSettings(file, 'The design', studyDesignSchema)
  if (!design) throw usageError('A study needs a design.', 'Give a JSON file, or --preset paper-table-1.')
  return parseWith(studyDesignSchema, {
    ...design,
    replicates: replicates ?? design.replicates,
    seed: seed ?? design.seed,
  })
}

/**
 * Prints which settings a design has taken from the fit that it simulates. The second argument holds the design
 * with those filled in.
 */
export function tellInherited(
  given: StudyDesign,
  { design, source }: Pick<StudyRun, 'design' | 'source'>,
): void {
  if (!isKnown(source)) return
  if (given.generator.tau === undefined) {
    const other =
      correctedTau(source) === null ? '' : ` For the τ corrected for bias, give "tau": ${tauToStudy(source)}.`
    tell(
      `Note: The generator has no "tau", so the true τ is the run's fitted τ, ${showTau(source.fittedTau, 'fitted')}.${other}`,
    )
  }
  const [own, whole] = [given, design].map(estimatorsOf)
  for (const key of ['fix', 'tieQFrom'] as const) {
    const model = whole.find((_, position) => !(key in own[position].model))?.model
    const { fix, tieQFrom }: ModelOptions = model ?? {}
    const taken = key === 'fix' ? listFixed(fix).map(describeFixed) : describeTies(tieQFrom)
    if (taken.length > 0)
      tell(
        `Note: The model takes "${key}" from the run: ${taken.join('; ')}. Give "${key}": {} to fit without it.`,
      )
  }
}

export function choosePlan(
  { cluster }: Service,
  file: string | undefined,
  options: DesignOptions,
): StudyPlan {
  if (options.plan === undefined) {
    const design = chooseDesign(file, options)
    const plan = cluster.plan(design, options.name)
    tellInherited(design, plan)
    return plan
  }
  if (file !== undefined) throw usageError('Give either a design file or --plan, not both.')
  return cluster.readPlan(options.plan)
}

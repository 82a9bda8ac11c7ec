/** Gives an R file's objects their roles. A workspace often holds one stock many times over, so the fullest leads. */
import { isBiologyRole } from '@shared/stock/biology'
import { isMarkedOld } from '@shared/stock/folder-files'
import type { LoadChoices, Role } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import type { Place } from '@shared/stock/stock'
import { choicesFor } from '../roles/assignment'
import { RANK, refuseRole, setAside, type PartContents, type ReadContext, type Source } from '../source'
import { tableSources } from '../tables/table-sources'
import type { Found } from './found'
import { setAsideOtherLists } from './lists'
import { CONTENTS_SHEET, type OpenR, type Unread } from './open-r'
import { biologyOf, configurationOf, readStock, readSurveys } from './read-found'

const MAX_NAMED = 8

type Whole = Extract<Found, { stock: unknown }>

const isWhole = (found: Found): found is Whole => 'stock' in found
const contentOf = ({ sheets }: Found): string => JSON.stringify(sheets.map(({ rows }) => rows))

/** Those of the first kind that the file has, in the fewest lists, without copies or those marked as old. */
function leadersOf(found: Found[], kinds: Found['kind'][]): Found[] {
  const all = found.filter(({ kind }) => kinds.includes(kind))
  const current = all.filter(({ path }) => !isMarkedOld(path))
  const ofKinds = current.length > 0 ? current : all
  const depth = Math.min(...ofKinds.map((one) => one.depth))
  const nearest = ofKinds.filter((one) => one.depth === depth)
  const kind = kinds.find((each) => nearest.some((one) => one.kind === each))
  const leaders = nearest.filter((one) => one.kind === kind)
  return leaders.length > 1 ? [...Map.groupBy(leaders, contentOf).values()].map(([first]) => first) : leaders
}

class RSources {
  private readonly stocks: Found[]
  private readonly surveys: Found[]
  private readonly configurations: Found[]
  /** The role that the user gave the whole file, as with --catch. */
  private readonly fileRole: Role | undefined

  constructor(
    private readonly file: string,
    found: Found[],
    private readonly choices: LoadChoices,
  ) {
    this.fileRole = choicesFor(choices, file).role
    const leaders = (role: Role, kinds: Found['kind'][]): Found[] => {
      const chosen = found.filter((one) => kinds.includes(one.kind) && this.roleOf(one) === role)
      const open = found.filter((one) => this.roleOf(one) === undefined)
      return chosen.length > 0 ? chosen : leadersOf(open, kinds)
    }
    this.stocks = leaders('stock', ['fit', 'stock'])
    this.surveys = leaders('survey', ['surveys', 'survey'])
    this.configurations = leaders('configuration', ['configuration'])
  }

  private idOf({ path }: Found): string {
    return `${this.file}#${path}`
  }

  private roleOf(found: Found): Role | undefined {
    return choicesFor(this.choices, this.idOf(found)).role
  }

  /** The leading stock that makes this needless, if there is one. */
  private holderOf(has: (found: Whole) => boolean): Found | undefined {
    return this.stocks.filter(isWhole).find(has)
  }

  private base(found: Found, format: Source['part']['format']): Pick<Source, 'part' | 'place'> {
    const { file } = this
    const sheet = found.sheets.at(0)?.sheet ?? CONTENTS_SHEET
    return {
      part: { id: this.idOf(found), file, sheet, object: found.path, format },
      place: { file, sheet: found.path, rObject: {} },
    }
  }

  of(found: Found): Source[] {
    if (isWhole(found)) return [this.stockSource(found)]
    if (found.kind === 'configuration') return [this.configurationSource(found)]
    return 'surveys' in found ? [this.surveysSource(found)] : this.tableSources(found)
  }

  private stockSource(found: Whole): Source {
    const { stock, noun } = found
    const base = this.base(found, 'r-stock')
    const { fileRole } = this
    const isLeader = this.stocks.includes(found)
    const hasIt =
      fileRole === 'catch' ||
      fileRole === 'mortality' ||
      isBiologyRole(fileRole) ||
      (fileRole === 'survey' && stock.surveys.length > 0)
    const reason = `It is ${noun}.`
    return {
      ...base,
      proposal: isLeader
        ? { role: hasIt ? fileRole : 'stock', reason, rank: RANK.plain }
        : setAside(`It is ${noun}, but ${this.stocks.at(0)?.path ?? 'another'} is used in its place.`),
      biology: null,
      read: (context) => {
        const contents = readStock(stock, noun, base.place, context)
        const isCorrected = found.sheets.some(({ corrected }) => corrected.size > 0)
        return isCorrected && contents.savedFit
          ? { ...contents, savedFit: { ...contents.savedFit, fingerprint: '' } }
          : contents
      },
      readBiology: (context) => (context.role === 'biology' ? biologyOf(stock, context) : []),
    }
  }

  /** A fit brings its own configuration. This part is there for when only that is asked for. */
  configurationOfFit(found: Found): Source[] {
    if (!isWhole(found) || !found.stock.configuration || !this.stocks.includes(found)) return []
    const sheet = found.stock.configuration
    const own = {
      ...found,
      kind: 'configuration' as const,
      path: `${found.path}$conf`,
      sheet,
      sheets: [sheet],
    }
    const isAsked = this.fileRole === 'configuration' || this.roleOf(own) !== undefined
    return isAsked ? [this.configurationSource(own, true)] : []
  }

  private configurationSource(found: Extract<Found, { kind: 'configuration' }>, isOfFit = false): Source {
    const base = this.base(found, 'sam-configuration')
    const other = isOfFit
      ? undefined
      : (this.holderOf(({ kind }) => kind === 'fit') ??
        (this.configurations.includes(found) ? undefined : this.configurations.at(0)))
    const reason = 'It is a SAM configuration.'
    return {
      ...base,
      proposal: setAside(other ? `It is a SAM configuration, but that of ${other.path} is used.` : reason),
      biology: other ? null : { role: 'configuration', reason },
      read: (context) =>
        context.role === 'configuration'
          ? { configuration: configurationOf(found.sheet) }
          : refuseRole(context, base.place, 'a SAM configuration'),
    }
  }

  private surveysSource(found: Extract<Found, { surveys: unknown }>): Source {
    const base = this.base(found, 'r-surveys')
    const other =
      this.holderOf(({ stock }) => stock.surveys.length > 0) ??
      (this.surveys.includes(found) ? undefined : this.surveys.at(0))
    return {
      ...base,
      proposal: other
        ? setAside(`It is ${found.noun}, but the surveys of ${other.path} are used.`)
        : { role: 'survey', reason: `It is ${found.noun}.`, rank: RANK.plain },
      biology: null,
      read: (context) => {
        if (context.role !== 'survey') return refuseRole(context, base.place, found.noun)
        if (found === this.surveys[0] && this.roleOf(found) === undefined)
          this.askWhichList(base.place, context)
        return { surveys: readSurveys(found.surveys, base.place, context) }
      },
    }
  }

  /** Several lists of surveys are of several stocks or runs, and must not all be joined. */
  private askWhichList(place: Place, { log }: ReadContext): void {
    const lists = this.surveys.filter(({ kind }) => kind === 'surveys')
    if (lists.length < 2) return
    const answers = lists.map((one) => {
      const names = 'surveys' in one ? one.surveys.map(({ name }) => name) : []
      return {
        label: `Use ${one.path}: ${names.slice(0, MAX_NAMED).join(', ')}`,
        value: 'survey',
        part: this.idOf(one),
      }
    })
    const cause = `The file has ${lists.length} different lists of surveys: ${lists.map(({ path }) => path).join(', ')}.`
    log.ask(
      { code: 'ambiguous-role', place, cause, remedy: 'Choose one.' },
      { part: answers[0].part, key: 'role', answers, flag: `--survey '${answers[0].part}'` },
    )
  }

  private tableSources(found: Extract<Found, { kind: 'table' }>): Source[] {
    const { sheet, path, name } = found
    const sources = tableSources([sheet], [])
    // A table's own name says more than those of the lists around it.
    const byName = name === '' || name === path ? sources : tableSources([{ ...sheet, sheet: name }], [])
    return sources.map((source, at): Source => {
      const own = byName.at(at) ?? source
      const { proposal, biology } = own.proposal?.isStated || own.biology ? own : source
      const reworded = <Proposal extends { reason: string }>(one: Proposal): Proposal => ({
        ...one,
        reason: one.reason.replace("Its sheet's name", 'Its name'),
      })
      const holder = this.holderOfTable(proposal?.role)
      const id = sources.length === 1 ? `${this.file}#${sheet.sheet ?? path}` : source.part.id
      const read = (context: ReadContext): PartContents => {
        const contents = source.read(context)
        const surveys = contents.surveys?.map((survey) =>
          survey.name === path && name !== '' ? { ...survey, name } : survey,
        )
        return surveys ? { ...contents, surveys } : contents
      }
      return {
        ...source,
        part: { ...source.part, id, ...(sources.length === 1 && { object: path }), format: 'r-table' },
        proposal: holder
          ? setAside(`It is ${found.noun}, but ${holder.path} is used.`)
          : proposal && reworded(proposal),
        biology: this.stocks.length > 0 ? null : biology && reworded(biology),
        read,
      }
    })
  }

  /** One that the file's stock has no need of is passed over, as any other object is. */
  unreadSource({ path, role, fault }: Unread): Source[] {
    if (this.holderOfTable(role) ?? isMarkedOld(path)) return []
    const { file } = this
    return [
      {
        ...refusing(fault),
        part: { id: `${file}#${path}`, file, sheet: CONTENTS_SHEET, object: path, format: 'r-table' },
        place: { file, sheet: path, rObject: {} },
        namedAs: role,
      },
    ]
  }

  /** Beside a whole stock, a loose table is used only for the surveys that the stock lacks. */
  private holderOfTable(role: Role | undefined): Found | undefined {
    if (role !== 'survey' && role !== undefined) return this.stocks.at(0)
    const surveyed = this.holderOf(({ stock }) => stock.surveys.length > 0) ?? this.surveys.at(0)
    return role === 'survey' ? surveyed : this.stocks.at(0)
  }
}

function refusing(fault: Problem): Omit<Source, 'part' | 'place'> {
  return {
    proposal: setAside(fault.cause),
    biology: null,
    faults: [fault],
    read: ({ log }) => {
      log.refuse(fault)
      return {}
    },
  }
}

function emptySource(file: string, { objects }: OpenR): Source {
  const named = objects.slice(0, MAX_NAMED).map(({ path, className }) => `${path} (${className})`)
  const faulty = objects.find(({ why }) => why !== undefined)
  const has =
    named.length > 0 ? `: it has ${named.join(', ')}${objects.length > MAX_NAMED ? ' and more' : ''}` : ''
  const fault: Problem = {
    code: 'no-table',
    place: { file },
    cause: `The R file holds no stock, surveys or table with years and ages as its labels${has}.`,
    remedy: faulty
      ? `${faulty.path}: ${faulty.why ?? ''}`
      : 'Save an FLStock and FLIndices, SAM’s data or fit, data frames, or matrices with dimnames.',
  }
  return { ...refusing(fault), part: { id: file, file, format: 'r-file' }, place: { file } }
}

export function rSources(file: string, opened: OpenR, choices: LoadChoices): Source[] {
  const maker = new RSources(file, opened.found, choices)
  const sources = setAsideOtherLists(
    opened.found.flatMap((found) =>
      [...maker.of(found), ...maker.configurationOfFit(found)].map((source) => ({ found, source })),
    ),
    choices,
  )
  return sources.length > 0
    ? [...sources, ...opened.unread.flatMap((one) => maker.unreadSource(one))]
    : [emptySource(file, opened)]
}

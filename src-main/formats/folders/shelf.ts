/** The files that were given. Each is opened only when it is asked for, so that results cost no time. */
import { neverHoldsTables } from '@shared/stock/folder-files'
import { LIMITS } from '@shared/stock/limits'
import { isPartOf, type LoadChoices, type SourceFile } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { isNamedAsConfiguration } from '../configuration'
import { beginningOf } from '../early-refusal'
import { isDocument, isLitter, stemOf } from '../file-names'
import { findSources } from '../find-sources'
import { mayBeR, type RAllowance } from '../r/decompress'
import { allUnpackTooLarge } from '../r/faults'
import { ReadLog } from '../read-log'
import type { RoleAssignment } from '../roles/assignment'
import { biologyIn } from '../roles/biology-hints'
import { assignChosenRoles } from '../roles/chosen-roles'
import { proposeFromFileName } from '../roles/hints'
import { RANK, setAside, type Source } from '../source'
import { findOwnExports } from './own-exports'
import { folderAt, holdsRFiles, pathOf, type Folder } from './places'

/** In a set of files larger than this, a text file is first judged by its beginning. */
const LARGE_SET_BYTES = 2 ** 20
const GLANCE_BYTES = 4096
const MAX_CONFIGURATION_BYTES = 100_000
/** Every key of a SAM configuration starts with one. */
const DOLLAR = 0x24
const TEXT_TABLE = /\.(csv|tsv|tab|txt|out|res|prn)$/i

const isConfigurationName = (file: string): boolean => /\.(cfg|conf)$/i.test(file)

/** Whether its name alone says that a stock could use it. */
function isPromising(file: string): boolean {
  if (isConfigurationName(file)) return true
  const role = proposeFromFileName(file)?.role ?? 'ignore'
  return !isDocument(file) && (role !== 'ignore' || (biologyIn(stemOf(file)) ?? 'other') !== 'other')
}

function unopened({ name, bytes }: SourceFile): Source {
  const isR = mayBeR(bytes) && !neverHoldsTables(name)
  const reason = isR
    ? 'The stock is whole without it.'
    : neverHoldsTables(name)
      ? 'It is a picture, a document or a program.'
      : isDocument(name)
        ? "It is a script, a document or a model's output."
        : 'It does not look like data that the stock needs.'
  return {
    part: { id: name, file: name, format: isR ? 'r-file' : 'unknown' },
    place: { file: name },
    proposal: setAside(reason),
    biology: null,
    read: () => ({}),
  }
}

/** Its low rank keeps the fault unsaid, unless no catch is found. */
function ofOwnExport(file: SourceFile, fault: Problem): Source {
  return { ...unopened(file), proposal: { ...setAside(fault.cause), rank: RANK.guessed }, faults: [fault] }
}

type Glance = 'data' | 'unexplained' | 'other'
const glances = new WeakMap<SourceFile, Glance>()

/** What the beginning of a text file seems to hold. */
async function glanceAt(file: SourceFile): Promise<Glance> {
  const beginning = beginningOf(file, GLANCE_BYTES)
  const known = beginning === file ? 'data' : glances.get(file)
  if (known) return known
  const sources = await findSources(beginning, {}, new ReadLog())
  const isData = sources.some(
    ({ proposal, biology }) => biology ?? (proposal && proposal.role !== 'ignore' && !proposal.isWeak),
  )
  const seen = isData
    ? 'data'
    : sources.some(({ proposal }) => !proposal || proposal.isWeak)
      ? 'unexplained'
      : 'other'
  glances.set(file, seen)
  return seen
}

export class Shelf {
  readonly folders: Folder[]
  private readonly byPath: Map<string, SourceFile[]>
  private readonly parts = new Map<string, RoleAssignment[]>()
  private readonly closed = new Set<SourceFile>()
  private readonly isLarge: boolean
  private readonly allowance: RAllowance = { bytes: LIMITS.unpackedRBytes }
  /** How much has been opened of tables that give no sign of what they hold. */
  private unexplainedBytes = 0

  private constructor(
    readonly files: SourceFile[],
    private readonly choices: LoadChoices,
    private readonly log: ReadLog,
  ) {
    this.byPath = Map.groupBy(files, ({ name }) => pathOf(name))
    this.folders = [...this.byPath.keys()].map(folderAt)
    this.isLarge = files.reduce((sum, { bytes }) => sum + bytes.length, 0) > LARGE_SET_BYTES
  }

  /** Opens the files that the choices speak of, and those that hold the parts in `ids`. */
  static async of(files: SourceFile[], choices: LoadChoices, ids: string[], log: ReadLog): Promise<Shelf> {
    const shelf = new Shelf(files, choices, log)
    const corrected = choices.corrections?.map(({ file }) => file) ?? []
    const wanted = [...ids, ...Object.keys(choices.parts ?? {}), ...corrected]
    const exported = findOwnExports(files)
    const sources: Source[] = []
    for (const file of files) {
      const isWanted =
        files.length === 1 ||
        choices.onlyChosen === true ||
        wanted.some((id) => isPartOf(id, file.name) || isPartOf(file.name, id))
      const fault = exported.get(file.name)
      if (isWanted) sources.push(...(await shelf.sourcesOf(file)))
      else if (fault) sources.push(ofOwnExport(file, fault))
      else {
        shelf.closed.add(file)
        sources.push(unopened(file))
      }
    }
    const byFile = Map.groupBy(assignChosenRoles(sources, choices, log), ({ source }) => source.part.file)
    for (const [name, parts] of byFile) shelf.parts.set(name, parts)
    return shelf
  }

  get all(): RoleAssignment[] {
    return [...this.parts.values()].flat()
  }

  partsIn({ path }: Folder): RoleAssignment[] {
    return this.byPath.get(path)?.flatMap(({ name }) => this.parts.get(name) ?? []) ?? []
  }

  /** Whether it stands for a file that is named as data, but was not needed and so not opened. */
  isUnopenedData({ source }: RoleAssignment): boolean {
    const { file, format } = source.part
    return (
      format === 'unknown' &&
      !source.faults &&
      !neverHoldsTables(file) &&
      !isLitter(file) &&
      isPromising(file)
    )
  }

  /** Opens the files that are `promising` by name; or also those that are `likely` by content; or `all`. */
  async open({ path }: Folder, which: 'promising' | 'likely' | 'all'): Promise<void> {
    for (const file of this.byPath.get(path) ?? []) {
      if (this.closed.has(file) && (await this.isWorthOpening(file, which))) await this.openFile(file)
    }
  }

  /** Opens only the files that are named as SAM configurations. */
  async openConfigurations({ path }: Folder): Promise<void> {
    for (const file of this.byPath.get(path) ?? [])
      if (isConfigurationName(file.name)) await this.openFile(file)
  }

  private async sourcesOf(file: SourceFile): Promise<Source[]> {
    const wasWithin = this.allowance.bytes >= 0
    const sources = await findSources(file, this.choices, this.log, this.allowance)
    if (wasWithin && this.allowance.bytes < 0) {
      const [{ code, cause, remedy = '' }] = allUnpackTooLarge().problems
      this.log.warn(code, `${cause} ${remedy}`, { file: file.name })
    }
    return sources
  }

  private async openFile(file: SourceFile): Promise<void> {
    if (!this.closed.delete(file)) return
    const sources = await this.sourcesOf(file)
    this.parts.set(file.name, assignChosenRoles(sources, {}, this.log))
  }

  private async isWorthOpening(file: SourceFile, which: 'promising' | 'likely' | 'all'): Promise<boolean> {
    const { name, bytes } = file
    if (neverHoldsTables(name) || isLitter(name)) return false
    // A SAM configuration may have any name.
    if (isDocument(name) && (bytes.length > MAX_CONFIGURATION_BYTES || !bytes.includes(DOLLAR)))
      return isNamedAsConfiguration(name)
    if (which === 'promising') return isPromising(name) && bytes.length <= LARGE_SET_BYTES
    if (which === 'all' || !this.isLarge || isPromising(name)) return true
    if (!TEXT_TABLE.test(name)) return bytes.length <= LARGE_SET_BYTES || holdsRFiles(folderAt(pathOf(name)))
    const seen = await glanceAt(file)
    return seen === 'unexplained'
      ? (this.unexplainedBytes += bytes.length) <= LARGE_SET_BYTES
      : seen === 'data'
  }
}

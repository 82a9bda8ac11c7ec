/** Finds the complete stocks among the files, and picks the best. Every part that it has no use for is set aside. */
import { hasDataExtension } from '@shared/stock/file-limits'
import type { Part } from '@shared/stock/loading'
import { baseName, isLitter } from '../file-names'
import { fleetsIn, mayHoldFleet } from '../fleets/other-folders'
import type { ReadLog } from '../read-log'
import { DISTANCE, exclude, idOf, isIndex, isWholeStock, type RoleAssignment } from '../roles/assignment'
import { findListed } from '../roles/listed-roles'
import { markDamaged } from '../roles/unreadable'
import { setAside } from '../source'
import { beats, candidatesIn, isWhole, surveysIn, type Candidate } from './candidates'
import { askWhichStock, withoutCopies } from './offer'
import {
  areInLine,
  depthOf,
  folderAt,
  isAbove,
  isAddedTo,
  isBeside,
  isLoose,
  isOffsideFrom,
  isPackedFrom,
  mayServe,
  pathOf,
  type Folder,
} from './places'
import type { Shelf } from './shelf'

const isChosenLead = ({ isChosen, proposal }: RoleAssignment): boolean =>
  isChosen && (proposal?.role === 'catch' || proposal?.role === 'stock')

/** Gives each part its distance from the stock, or excludes it. Asks if several stocks are as good. */
export async function searchFolders(shelf: Shelf, earlier: Part[], log: ReadLog): Promise<void> {
  const search = new Search(shelf)
  let found = await search.run('likely')
  if (!found.some(({ isComplete }) => isComplete)) found = await search.run('all')
  const chosen = chosenAmong(found)
  const best = chosen.length > 0 ? chosen : withoutCopies(bestOf(found))
  if (chosen.length === 0 && best.length > 1) {
    const isCatchChosen = shelf.all.some(isChosenLead)
    askWhichStock(best, (candidate) => search.isSelfContained(candidate), isCatchChosen, log)
    for (const part of shelf.all) exclude(part, 'No stock is chosen yet.')
    return
  }
  const distances = new Map<RoleAssignment, number>()
  for (const candidate of best.length > 0 ? best : search.withoutCatch()) {
    for (const [part, distance] of await search.partsOf(candidate, best.length === 0))
      distances.set(part, Math.min(distance, distances.get(part) ?? Infinity))
  }
  const home = best.at(0)
  const kept = keptIds(earlier, [...distances.keys()])
  for (const part of shelf.all) {
    part.isKept = kept.has(idOf(part))
    part.distance = distances.get(part) ?? (part.isKept ? DISTANCE.apart : undefined)
    if (part.isChosen) part.distance = DISTANCE.home
    if (part.distance !== undefined) continue
    const reason = home ? whyNot(part, home) : 'It is in another folder.'
    exclude(part, reason)
    if (shelf.isUnopenedData(part)) Object.assign(part, { proposal: setAside(reason), isRival: true })
  }
  if (home && chosen.length === 0) search.warnIfOffside(home, log)
}

/** While a stored stock keeps its catch, it keeps the tables that it was stored with, wherever they lie. */
function keptIds(earlier: Part[], near: RoleAssignment[]): Set<string> {
  const ids = new Set(near.map(idOf))
  const isSame = earlier.every(({ id, role }) => (role !== 'catch' && role !== 'stock') || ids.has(id))
  return new Set(isSame ? earlier.map(({ id }) => id) : [])
}

/** The stocks whose catch the user chose, or else whose survey. */
function chosenAmong(found: Candidate[]): Candidate[] {
  const complete = found.filter(({ isComplete }) => isComplete)
  const byLead = complete.filter(({ leads, members }) =>
    [...leads, ...members.filter(isIndex)].some(isChosenLead),
  )
  if (byLead.length > 0) return byLead
  const best = bestOf(complete)
  const bySurvey = best.filter(({ members }) => surveysIn(members).some(({ isChosen }) => isChosen))
  if (bySurvey.length === 1) return bySurvey
  const lone = found.filter(({ leads }) => leads.some(isChosenLead))
  if (lone.every(({ leads }) => leads.some((lead) => lead.isChosen && isWholeStock(lead)))) return lone
  // A chosen catch with no survey beside it takes the place of the best stock's own, unless that is another stock.
  const hosts = best.filter((host) =>
    lone.every(({ folder }) => isBeside(folder, host.folder) || mayServe(folder, host.folder)),
  )
  return hosts.length > 1
    ? []
    : [...hosts, ...lone.filter(({ folder }) => !isLoose(folder) || hosts.length === 0)]
}

function bestOf(found: Candidate[]): Candidate[] {
  const unbeaten = found.filter((one) => !found.some((other) => other !== one && beats(other, one)))
  const best = unbeaten.length > 0 ? unbeaten : found
  const complete = best.filter(({ isComplete }) => isComplete)
  if (complete.length > 1) return complete
  // A catch that was added by itself joins the stock, and competes with its catch there.
  const isAdded = ({ folder }: Candidate): boolean =>
    isLoose(folder) &&
    complete.some((other) => !isLoose(other.folder) && !isOffsideFrom(other.folder, folder))
  return best.filter((one) => one.isComplete || !isAdded(one))
}

function whyNot({ source }: RoleAssignment, home: Candidate): string {
  const folder = folderAt(pathOf(source.part.file))
  const id = (home.leads.at(0) ?? home.members.find(isIndex))?.source.part.id ?? ''
  const lead = baseName(id)
  if (isOffsideFrom(folder, home.folder)) return 'It is in a folder of results or old copies.'
  if (isPackedFrom(folder, home.folder)) return 'The stock is whole without it.'
  return folder.path === home.folder.path
    ? `The stock of ${lead} is used in its place.`
    : `It is in another folder than ${lead}, which is used.`
}

class Search {
  private readonly byFolder = new Map<Folder, Candidate[]>()
  private readonly folders: Folder[]
  private readonly names: string[]

  constructor(private readonly shelf: Shelf) {
    this.folders = shelf.folders.toSorted(
      (a, b) =>
        a.doubt - b.doubt ||
        a.stock.length - b.stock.length ||
        depthOf(a) - depthOf(b) ||
        (a.path < b.path ? -1 : 1),
    )
    this.names = shelf.files.map(({ name }) => name)
  }

  private get found(): Candidate[] {
    return [...this.byFolder.values()].flat()
  }

  /** Goes from the top level down, and leaves closed any folder that could not hold a better stock. */
  async run(which: 'likely' | 'all'): Promise<Candidate[]> {
    this.byFolder.clear()
    for (const folder of this.folders) {
      const isChosen = this.shelf.partsIn(folder).some(isChosenLead)
      const isBeaten = this.found.some((one) => one.isComplete && isAbove(one.folder, folder))
      if (isBeaten && !isChosen) continue
      await this.shelf.open(folder, which)
      await this.examine(folder)
      for (const one of this.found) one.isComplete ||= this.lendsSurvey(folder, one)
      for (const one of this.byFolder.get(folder) ?? [])
        one.isComplete ||= this.folders.some((other) => this.lendsSurvey(other, one))
    }
    return this.found
  }

  private async examine(folder: Folder): Promise<void> {
    const own = this.shelf.partsIn(folder)
    markDamaged(own, this.names)
    const listed = own.filter(isIndex).flatMap(({ source }) => {
      const entries = source.listed?.slice(0, 100) ?? []
      return entries.flatMap(
        (entry) => (entry && findListed(entry.name, source.part.file, this.names, false)) ?? [],
      )
    })
    // An index may list files in a folder below its own.
    const paths = new Set(listed.map(pathOf))
    const below = this.folders.filter((other) => other !== folder && paths.has(other.path))
    for (const other of below) await this.shelf.open(other, 'all')
    const parts = [...own, ...below.flatMap((other) => this.shelf.partsIn(other))]
    this.byFolder.set(folder, candidatesIn(folder, parts, listed.length > 1))
  }

  /** Whether it has no catch of its own, and lies where this stock's other tables may. */
  private mayLend(folder: Folder, { folder: home }: Candidate, isOnlyStock = false): boolean {
    if (folder === home || isOffsideFrom(folder, home)) return false
    const own = this.byFolder.get(folder)
    if (!own || own.some(({ isComplete }) => isComplete || !isLoose(folder))) return false
    if (isBeside(folder, home) || areInLine(folder.stock, home.stock)) return true
    // Where both have surveys, it is another stock's folder, which lacks its catch.
    return isOnlyStock && [folder, home].some((one) => surveysIn(this.shelf.partsIn(one)).length === 0)
  }

  private lendsSurvey(folder: Folder, candidate: Candidate): boolean {
    return this.mayLend(folder, candidate) && surveysIn(this.shelf.partsIn(folder)).length > 0
  }

  /** Whether its folder would give the same stock if it were opened alone. */
  isSelfContained(candidate: Candidate): boolean {
    return !this.folders.some(
      (folder) =>
        folder.stock.length < candidate.folder.stock.length &&
        this.mayLend(folder, candidate) &&
        this.shelf
          .partsIn(folder)
          .some(({ proposal, source }) => source.biology ?? (proposal && proposal.role !== 'ignore')),
    )
  }

  /** Where nothing is named as the catch, the first folder with any table is taken, and roles are guessed there. */
  withoutCatch(): Candidate[] {
    const holds = (test: (part: RoleAssignment) => boolean): Folder | undefined =>
      this.folders.find((one) => this.shelf.partsIn(one).some(test))
    const folder =
      holds(({ proposal }) => proposal?.role !== 'ignore') ??
      holds(({ source }) => hasDataExtension(source.part.file)) ??
      this.folders.at(0)
    return folder
      ? [{ folder, tag: '', leads: [], members: this.shelf.partsIn(folder), isComplete: false }]
      : []
  }

  async partsOf(candidate: Candidate, lacksCatch: boolean): Promise<[RoleAssignment, number][]> {
    const home = candidate.folder
    const isOnlyStock = this.found.length <= 1
    const parts = candidate.members.map((part): [RoleAssignment, number] => [part, DISTANCE.home])
    for (const folder of this.folders) {
      const isNear = isBeside(folder, home)
      const isPacked = isPackedFrom(folder, home)
      if (folder === home) continue
      const isInReach = isOnlyStock || isNear || mayServe(folder, home)
      if (isInReach && !this.byFolder.has(folder) && (isNear || !isPacked)) {
        if (isOffsideFrom(folder, home)) await this.shelf.openConfigurations(folder)
        else {
          await this.shelf.open(folder, isNear ? 'likely' : 'promising')
          await this.examine(folder)
        }
      }
      if (isInReach && isPacked && mayHoldFleet(folder, this.shelf.partsIn(folder), home))
        await this.shelf.open(folder, 'promising')
      const own = this.shelf.partsIn(folder)
      const lends = this.mayLend(folder, candidate, isOnlyStock)
      if (!lends) for (const part of fleetsIn(folder, own, candidate)) parts.push([part, DISTANCE.fleet])
      if (!isInReach) continue
      const distance = isAddedTo(folder, home) ? DISTANCE.added : isNear ? DISTANCE.beside : DISTANCE.apart
      // An archive or an R file that lies about may give the surveys that a catch lacks, and nothing else.
      const isSuited = (part: RoleAssignment): boolean =>
        isNear || !isPacked || lacksCatch || (part.proposal?.role === 'survey' && !isWhole(candidate))
      const isSettings = ({ source }: RoleAssignment): boolean =>
        !isPacked && source.biology?.role === 'configuration' && mayServe(folder, home)
      for (const part of own) {
        if (lends && isSuited(part)) parts.push([part, distance])
        else if (isSettings(part) && !(this.byFolder.get(folder)?.length && !isOffsideFrom(folder, home)))
          parts.push([part, DISTANCE.apart])
      }
    }
    return parts
  }

  /** Warns if the only catch lies among results or old copies, though other data lie above it. */
  warnIfOffside({ folder: home, leads }: Candidate, log: ReadLog): void {
    const isData = ({ source }: RoleAssignment): boolean =>
      !isLitter(source.part.file) && ['survey', 'mortality'].includes(source.proposal?.role ?? '')
    const above = this.folders.some(
      (folder) => !isLoose(folder) && isOffsideFrom(home, folder) && this.shelf.partsIn(folder).some(isData),
    )
    if (!above || leads.length === 0) return
    const { part, place } = leads[0].source
    const message = `${part.id} is used, though it lies among results or old copies: no other catch was found. Check that it is the current one.`
    log.warn('catch-from-subfolder', message, place)
  }
}

/** What file names say of each other: which is the standard one, which are its variants, and which go together. */
import { isMarkedOld } from '@shared/stock/folder-files'
import type { Part, Role } from '@shared/stock/loading'
import { stemOf } from '../file-names'
import { hintInName } from '../roles/hints'
import { plainWords } from '../tables/headings'

type Named = Pick<Part, 'file' | 'sheet' | 'object'>

/** By role, the names of Lowestoft and SAM, and then those that are usual elsewhere. */
const STANDARD_NAMES: Partial<Record<Role, RegExp[]>> = {
  catch: [/^(cn|canum)$/, /^(catage|caa|catch(es)?( at age| n| numbers)?)$/],
  mortality: [/^(nm|natmor)$/, /^(natmort|m|(natural )?mortality)$/],
  survey: [/^(survey|fleet|tun|tuning)$/, /^(surveys|indices|index)$/],
  timing: [/^(survey ?times?|timings?)$/],
  covariates: [/^covariates$/],
}
const ROLE_WORD =
  /^(cn|ln|cw|pf|nm|canum|lanum|catage|latage|caa|catch(es)?|landings?|numbers?|n|at|age|weca|wcatch|weights?|wts?|mean|fprop|propf|natmort?|mortality)$/
const ROLE_ENDING = /(canum|weca|natmor|cn|ln|cw|pf|nm)$/
/** What is added to a name for another edition of the same data. */
const EDITION =
  /^((v|ver|version|rev) \d+|(19|20)\d\d( \d\d?)*|new|final|revised|updated?|corrected|raw|test|trial|draft|prelim(inary)?|alt(ernatives?)?|variants?|scenarios?|te?mp|template|retro( \d+)?| )+$/
/** What is added to a survey's name for a table that describes it, or that was made from it. */
const COMPANION =
  /^(low(er)?|upp?(er)?|high|ci|[lu]c[il]|limits?|95|(std ?)?err(ors?)?|sigma|n ?(hauls|tows|samples)|hauls|tows|sample ?sizes?|ess|smooth(ed)?|estimated|expected|modell?ed|(re)?scaled|normali[sz]ed| )+$/
const DERIVED = /\b(hat|sim|simulated|(?<!(unit|per) )effort)\b/
const FLEET_WORD =
  /^((fleet|metier|gear|area)[a-z]?|\w*trawl(ers?|s)?|(gill)?nets?|(long|hand)lines?|\w*seine(rs?|s)?|pots|recreational|commercial|industrial)$/
const TOTAL_WORD = /^(all|tot(al)?|sum|combined)$/
/** With these, a name is of a run that takes some fleets in or leaves them out. */
const RUN_WORD = /^(with|without|incl|excl|single|multi)$/
const TWO_LETTERS = /^[a-z]{2}$/

const nameOf = ({ file, sheet, object }: Named): string => object ?? sheet ?? stemOf(file)

function wordsIn(name: string): string[] {
  return plainWords(name.replace(/([a-z])([A-Z])/g, '$1 $2')).match(/\d+|[^\d ]+/g) ?? []
}

export const extensionOf = (file: string): string => /\.\w+$/.exec(file)?.[0].toLowerCase() ?? ''
export const isOld = (part: Named): boolean => isMarkedOld(nameOf(part)) || isMarkedOld(stemOf(part.file))
export const isNamedAs = (part: Named, role: Role): boolean => hintInName(nameOf(part))?.role === role

/** 2 for a name such as "cn" or "canum", 1 for one such as "catch", and 0 for any other. */
export function standardness(part: Named, role: Role): number {
  const at = STANDARD_NAMES[role]?.findIndex((pattern) => pattern.test(wordsIn(nameOf(part)).join(' '))) ?? -1
  return at < 0 ? 0 : 2 - at
}

export function haveOneName(a: Named, b: Named): boolean {
  return wordsIn(nameOf(a)).join(' ') === wordsIn(nameOf(b)).join(' ')
}

/** Whether its name is the other's with more words, as "canum_old", "cn2" and "Copy of cn" are. */
export function isVariantOf(part: Named, base: Named): boolean {
  const [own, plain] = [part, base].map((each) => ` ${wordsIn(nameOf(each)).join(' ')} `)
  return own !== plain && own.includes(plain)
}

/** The words that its name adds to the other's. Empty if it is no variant of it. */
function addedWords(part: Named, base: Named): string {
  const [own, plain] = [nameOf(part).replace(/\((\d+)\)/, ' v$1'), nameOf(base)].map(
    (name) => ` ${wordsIn(name).join(' ')} `,
  )
  return own.includes(plain) ? own.replace(plain, ' ').trim() : ''
}

/** Whether its name is the other's with only a version or a date, as "survey_v2" and "survey (1)" are. */
export const isEditionOf = (part: Named, base: Named): boolean => EDITION.test(addedWords(part, base))

/** Whether its name is the other's with only what it says of it, as "survey_lower" is. */
export const isCompanionOf = (part: Named, base: Named): boolean => COMPANION.test(addedWords(part, base))

export const namesEdition = (name: string): boolean => EDITION.test(wordsIn(name).join(' '))

/** Whether it is named for something that goes with a survey, or that a model made of one. */
export const isDerived = (part: Named): boolean => DERIVED.test(wordsIn(nameOf(part)).join(' '))

/** Whether the names differ only in their last word, as "survey_smb" and "survey_smh" do. */
export function areInSeries(a: Named, b: Named): boolean {
  const [one, other] = [a, b].map((part) => wordsIn(nameOf(part)).slice(0, -1).join(' '))
  return one !== '' && one === other
}

/** Whether a file's or folder's name speaks of a fleet, a gear or an area. */
export function namesFleet(name: string): boolean {
  const words = wordsIn(name)
  const isOfWhole = words[0] === 'no' || words.some((word) => TOTAL_WORD.test(word) || RUN_WORD.test(word))
  return !isOfWhole && words.some((word) => FLEET_WORD.test(word))
}

/** Whether it is named as a part of the catch, as "cn_trawl" and "cn_A" are. */
export const isNamedAsFleet = (part: Named): boolean =>
  namesFleet(nameOf(part)) || /^[a-z]$/.test(tagOf(part))

/** Whether the names differ in one word that is no edition or total, as "north_cn" and "south_cn" do. */
export function areSiblings(a: Named, b: Named): boolean {
  const [one, other] = [a, b].map((part) => wordsIn(nameOf(part)))
  const differing = [...one.keys()].filter((at) => one[at] !== other[at])
  if (one.length !== other.length || differing.length !== 1) return false
  const [at] = differing
  const isLabel = (words: string[]): boolean =>
    ![ROLE_WORD, TOTAL_WORD, EDITION].some((pattern) => pattern.test(words[at])) &&
    !EDITION.test(words.slice(Math.max(at - 1, 0), at + 1).join(' '))
  return one.length > 1 && tagOf(a) !== tagOf(b) && isLabel(one) && isLabel(other)
}

/** What a name says besides the table's role: the stock of "hadivcn.dat", or the fleet of "cw_A.dat". */
export function tagOf(part: Named): string {
  const words = wordsIn(nameOf(part))
  const rest = words.filter((word) => !ROLE_WORD.test(word))
  if (rest.length < words.length) return rest.join('')
  const at = words.findIndex((word) => ROLE_ENDING.test(word))
  return words.map((word, index) => (index === at ? word.replace(ROLE_ENDING, '') : word)).join('')
}

/** The tag of its file, if that may name a stock. Single letters and small numbers name fleets. */
export function stockTagOf({ file }: Named): string {
  const tag = tagOf({ file })
  return TWO_LETTERS.test(tag) || (tag.length > 2 && /\D|^(19|20)\d\d$/.test(tag)) ? tag : ''
}

export function carriesTag({ file }: Named, tag: string): boolean {
  const words = wordsIn(stemOf(file))
  // Two letters may start or end any word by chance.
  if (TWO_LETTERS.test(tag)) return words[0] === tag || words.at(-1) === tag
  const name = words.join('')
  return tag !== '' && (name.startsWith(tag) || name.endsWith(tag))
}

/** The fleet's number, if it is one of the files that SAM writes for each fleet, such as "cn_00001.dat". */
export function samFleetOf({ file }: Named): number | undefined {
  const number = /cn_(0\d{4})$/i.exec(stemOf(file))?.[1]
  return number === undefined ? undefined : Number(number)
}

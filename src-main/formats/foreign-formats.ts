/** Formats that Taufit does not read, but knows by their content, so that it can say how to export from them. */
import type { SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { baseName } from './file-names'
import type { ReadLog } from './read-log'
import type { Source } from './source'
import { isCalendarYear } from './tables/headings'
import { isNumeral } from './text/numerals'

const HEAD_LINES = 400
const HEAD_WIDTH = 2000

const SAVE_AS = 'Open it in Excel or LibreOffice, and save it as an Excel workbook (.xlsx) or as CSV.'
const FROM_SYNTHESIS =
  'In R, read the data file with r4ss::SS_readdat(). Multiply the shares at age in its agecomp by the catch in numbers and by each index, and save those as CSV, with a row for each year and a column for each age.'
const FROM_SMS =
  "Take one species' catch from canum.in, its surveys from fleet_catch.in and its mortality from natmor.in, sum the catch and mortality over the seasons, and save each as CSV, with a row for each year and a column for each age. The years and ages are in sms.dat and fleet_info.dat."

function foreign(file: string, what: string, remedy: string): InputError {
  const cause = `The file is ${what}, which Taufit does not read.`
  return new InputError({ code: 'foreign-format', place: { file }, cause, remedy })
}

/** Where no catch was found, a file in such a format is the likeliest reason. One is enough to name. */
export function refuseAsForeign(parts: { source: Source }[], log: ReadLog): void {
  const isForeign = ({ code }: Problem): boolean => code === 'foreign-format'
  const fault = parts.flatMap(({ source }) => source.faults ?? []).find(isForeign)
  if (fault && !log.problems.some(isForeign)) log.refuse(fault)
}

/** Throws an InputError for a spreadsheet that is not .xlsx. */
export function refuseForeignSpreadsheet({ name, bytes }: SourceFile): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const opening = buffer.toString('latin1', 0, HEAD_WIDTH)
  if (opening.startsWith('\xd0\xcf\x11\xe0')) {
    const hasStream = (stream: string): boolean => buffer.includes(stream, 0, 'utf16le')
    if (hasStream('EncryptedPackage'))
      throw foreign(name, 'an Office file with a password', 'Open it in Excel, and save it without one.')
    if (!hasStream('WordDocument') && !hasStream('PowerPoint Document'))
      throw foreign(name, 'an Excel 97-2003 workbook (.xls)', SAVE_AS)
  } else if (opening.startsWith('PK\x03\x04')) {
    // A zip lists its entries at its end. An archive that merely holds such a file does not list these.
    const entries = buffer
      .toString('latin1', Math.max(buffer.lastIndexOf('PK\x05\x06') - 2 ** 16, 0))
      .split('PK\x01\x02')
    const has = (entry: string): boolean => entries.slice(1).some((each) => each.startsWith(entry, 42))
    const isOpenDocument =
      has('content.xml') && has('mimetype') && !/opendocument\.(?!spreadsheet)/.test(opening)
    if (isOpenDocument || opening.startsWith('mimetypeapplication/vnd.oasis.opendocument.spreadsheet', 30))
      throw foreign(name, 'an OpenDocument spreadsheet (.ods)', SAVE_AS)
    if (has('xl/workbook.bin')) throw foreign(name, 'a binary Excel workbook (.xlsb)', SAVE_AS)
  } else if (bytes[0] === 9 && [0, 2, 4].includes(bytes[1]) && [4, 6].includes(bytes[2]) && bytes[3] === 0) {
    throw foreign(name, 'an early Excel worksheet (.xls)', SAVE_AS)
  } else if (/^.{0,3}\s*</.test(opening)) {
    if (opening.includes('urn:schemas-microsoft-com:office:excel') || opening.includes('office:spreadsheet'))
      throw foreign(name, "a workbook in Excel's older XML or web format (.xls)", SAVE_AS)
    if (opening.includes('<office:document '))
      throw foreign(name, 'a flat OpenDocument file (.fods)', SAVE_AS)
  }
}

/** The labels that Stock Synthesis writes into each of its files. Two are enough. */
const SYNTHESIS_FILES: [what: string, labels: RegExp[]][] = [
  [
    'report (Report.sso)',
    [
      /^#?_?KeyWords/im,
      /^Data_File:/m,
      /^Control_File:/m,
      /^Convergence_Level/m,
      /^DEFINITIONS/m,
      /^StartTime:/m,
    ],
  ],
  [
    'starter file',
    [
      /#C starter/i,
      /init values in control file/i,
      /run display detail/i,
      /detailed.{0,30}report\.sso/i,
      /#.{0,3}MCMC ?(burn|thin)/i,
      /#.*jitter/i,
    ],
  ],
  [
    'data file',
    [
      /#[_ ]*(styr|start_?yr)\b/i,
      /#[_ ]*endyr\b/i,
      /#[_ ]*nseas/i,
      /#[_ ]*spawn_(seas|month)/i,
      /#[_ ]*N_?(sexes|genders)/i,
      /#[_ ]*N_?(fleets?|areas)\b/i,
    ],
  ],
  [
    'control file',
    [
      /N_Growth_Patterns/i,
      /N_(Morphs|platoons)/i,
      /natM_type/i,
      /Nblock_Patterns/i,
      /#_ ?GrowthModel/i,
      /#_ ?maturity_option/i,
    ],
  ],
]
const SYNTHESIS_VERSION =
  /^\s*(#V3\.\d\d|SS-V3\.\d\d|#C?[ _]*(Stock.Synthesis_|Stock Synthesis \(SS3?\) is|data file written using an r4ss))/i
const SMS_OPTIONS = [
  /sms\.dat/i,
  /test\.output/,
  /VPA\.mode/,
  /no\.species/,
  /first\.year\.model/,
  /last\.season/,
  /max\.age\.all/,
]
const SMS_FLEETS = [
  /min(imum)?\.? CV of CPUE/i,
  /number of fleets by species/i,
  /last age with age dependent catchability/i,
  /number of variance groups/i,
]
const SMS_NAME =
  /^((canum|weca|west|natmor1?|propmat|fleet_catch|fleet_names|species_names|proportion_landed|proportion_m_and_f_before_spawning|zero_catch_\w+|recruitment_years)\.in|(sms|fleet_info)\.dat)$/i

const headOf = (lines: string[]): string[] =>
  lines.slice(0, HEAD_LINES).map((line) => line.slice(0, HEAD_WIDTH))

/** Throws an InputError for a file that another assessment program has labelled as its own. */
export function refuseLabelledProgram(file: string, lines: string[]): void {
  const head = headOf(lines)
  const text = head.join('\n')
  const count = (labels: RegExp[]): number => labels.filter((label) => label.test(text)).length
  const kind = SYNTHESIS_FILES.find(([, labels]) => count(labels) >= 2)?.[0]
  const [data, control] = head.map((line) => line.replace(/#.*/, '').trim()).filter(Boolean)
  const isStarter = /^\S+\.(ss|dat)\n\S+\.(ss|ctl)$/i.test(`${data}\n${control}`)
  if (kind ?? (isStarter || SYNTHESIS_VERSION.test(head[0])))
    throw foreign(file, `a Stock Synthesis ${kind ?? (isStarter ? 'starter file' : 'file')}`, FROM_SYNTHESIS)
  if (count(SMS_OPTIONS) >= 2 || count(SMS_FLEETS) >= 2)
    throw foreign(file, 'a file of options for the SMS model', FROM_SMS)
}

/**
 * Throws an InputError for an SMS table, which is bare numbers between comments. Call it once Lowestoft and ASAP3
 * files are ruled out. A table that labels its years or ages is never taken for one.
 */
export function refuseBareMatrix(file: string, lines: string[]): void {
  const head = headOf(lines)
  const rows = head
    .map((line) => line.replace(/#.*/, '').trim())
    .filter(Boolean)
    .map((line) => line.split(/\s+/))
  const isNamed = SMS_NAME.test(baseName(file))
  const comments = head.filter((line) => line.includes('#'))
  if (!isNamed && (comments.length === 0 || rows.length < 3)) return
  // The last field of a long line may have been cut.
  if (rows.length === 0 || !rows.every((row) => row.slice(0, 100).every(isNumeral))) return
  const isRun = (texts: string[]): boolean =>
    texts.length > 1 &&
    texts.every((text, at) => at === 0 || Math.abs(Number(text) - Number(texts[at - 1])) === 1)
  const columns = rows[0].map((_, at) => rows.map((row) => row.at(at) ?? ''))
  const isLabelled =
    isRun(rows[0]) ||
    isRun(columns[0]) ||
    columns.some((texts) => texts.every((text) => /^(19|20)\d\d$/.test(text)))
  const isHeaded = comments.some((line) => line.split(/\s+/).filter(isCalendarYear).length > 2)
  if (isLabelled || isHeaded || (!isNamed && rows[0].length < 2)) return
  if (isNamed || comments.some((line) => /\bSMS\b|check ?(sum|value)|species|quarter|season/i.test(line)))
    throw foreign(file, 'a table of the SMS model', FROM_SMS)
  throw new InputError({
    code: 'no-table',
    place: { file },
    cause: 'The file is bare numbers between comments, as the SMS model keeps them, with no years or ages.',
    remedy:
      'Save it as CSV, with a row for each year and a column for each age, and head those. Sum any seasons first.',
  })
}

/** A huge table that is plainly over a limit, or plainly malformed, is refused from its beginning alone. */
import { LIMITS } from '@shared/stock/limits'
import type { LoadOutcome, SourceFile } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { mayBeR } from './r/decompress'
import { MAX_PER_KIND } from './read-log'
import { isZip } from './workbook/read-workbook'

const HUGE_BYTES = 2 * 2 ** 20
const PREFIX_BYTES = 256 * 2 ** 10
const LINE_ENDS = [0x0a, 0x0d]
/**
 * How many problems of each code are enough to refuse the file. Reading only its beginning cannot cause these, and
 * no later line could put them right.
 */
const DECISIVE: Partial<Record<string, number>> = {
  'too-many-years': 1,
  'too-many-ages': 1,
  'too-many-surveys': 1,
  'not-a-number': MAX_PER_KIND,
  'bad-label': MAX_PER_KIND,
  'long-row': MAX_PER_KIND,
  'duplicate-cell': MAX_PER_KIND,
}

function prefixOf(file: SourceFile): SourceFile {
  const { bytes } = file
  if (bytes.length <= HUGE_BYTES || bytes.length > LIMITS.fileBytes || isZip(bytes) || mayBeR(bytes))
    return file
  return beginningOf(file, PREFIX_BYTES)
}

/** The whole lines within the first `size` bytes. The file itself if it is not much longer, or cannot be cut. */
export function beginningOf(file: SourceFile, size: number): SourceFile {
  const { name, bytes } = file
  if (bytes.length <= 2 * size) return file
  const end = Math.max(...LINE_ENDS.map((byte) => bytes.lastIndexOf(byte, size)))
  // Cut at an even length, so that no UTF-16 character is split in either byte order.
  return end > 0 ? { name, bytes: bytes.subarray(0, end + (end % 2)) } : file
}

function decisiveIn(file: string, problems: Problem[]): Problem[] {
  const own = problems.filter(({ place }) => place?.file === file)
  const found = [...Map.groupBy(own, ({ code }) => code)].flatMap(([code, ofKind]) =>
    ofKind.length >= (DECISIVE[code] ?? Infinity) ? ofKind : [],
  )
  if (found.length === 0) return []
  const cause = 'The file is large, and only its beginning was checked.'
  return [
    ...found,
    { code: 'more-problems', place: { file }, cause, remedy: 'Put these right to see the rest.' },
  ]
}

/** Loads only the beginning of each huge file. Returns the refusal if that is enough for one, and otherwise null. */
export async function refuseFromPrefixes(
  files: SourceFile[],
  load: (files: SourceFile[]) => Promise<LoadOutcome>,
): Promise<LoadOutcome | null> {
  const prefixes = files.map(prefixOf)
  const cut = new Set(prefixes.filter((file, at) => file !== files[at]).map(({ name }) => name))
  if (cut.size === 0) return null
  const { parts, problems } = await load(prefixes)
  const decisive = [...cut].flatMap((file) => decisiveIn(file, problems))
  if (decisive.length === 0) return null
  return {
    parts: parts.map((part) => (cut.has(part.file) ? { ...part, summary: undefined } : part)),
    stock: null,
    problems: [...decisive, ...problems.filter(({ place }) => place && !cut.has(place.file))],
    notices: [],
  }
}

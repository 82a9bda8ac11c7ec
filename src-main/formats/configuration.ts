/** A SAM configuration is kept as text. Only a state-space fit reads its keys. */
import { isSamConfiguration } from '@shared/settings/state-space/sam-keys'
import { baseName } from './file-names'
import type { Sheet } from './sheet'
import { refuseRole, setAside, type Source } from './source'

export function isConfiguration(lines: string[]): boolean {
  return lines.some((line) => line.includes('$') && isSamConfiguration(/^\s*(\$\w+)/.exec(line)?.[1] ?? ''))
}

/** SAM's own name for it. A file of this name is taken as one however damaged, so that no fit ignores it unsaid. */
export function isNamedAsConfiguration(file: string): boolean {
  return baseName(file).toLowerCase() === 'model.cfg'
}

/** Without a `sheet`, the file could not be read as text. */
export function configurationSource(file: string, sheet?: Sheet): Source {
  const { lines = [], rows = [], corrected } = sheet ?? {}
  const reason = isConfiguration(lines) ? 'It is a SAM configuration.' : 'It is named as a SAM configuration.'
  const text = lines.map((line, at) => (corrected?.has(at + 1) ? rows[at].join(' ') : line)).join('\n')
  return {
    part: { id: file, file, format: 'sam-configuration' },
    place: { file },
    proposal: setAside(reason),
    biology: { role: 'configuration', reason },
    read: (context) =>
      context.role === 'configuration'
        ? { configuration: { file, text } }
        : refuseRole(context, { file }, 'a SAM configuration'),
  }
}

/** A SAM configuration is kept as text. Only a state-space fit reads its keys. */
import { isSamConfiguration } from '@shared/settings/state-space/sam-keys'
import { sourceOf, type Sheet } from './sheet'
import { refuseRole, setAside, type Source } from './source'

export function isConfiguration(lines: string[]): boolean {
  return lines.some((line) => line.includes('$') && isSamConfiguration(line.replace(/#.*/, '').trim()))
}

export function configurationSource(sheet: Sheet): Source {
  const { file, lines, rows, corrected } = sheet
  const reason = 'It is a SAM configuration.'
  const text = lines.map((line, at) => (corrected.has(at + 1) ? rows[at].join(' ') : line)).join('\n')
  return {
    part: { id: file, file, format: 'sam-configuration' },
    place: sourceOf(sheet),
    proposal: setAside(reason),
    biology: { role: 'configuration', reason },
    read: (context) =>
      context.role === 'configuration'
        ? { configuration: { file, text } }
        : refuseRole(context, sourceOf(sheet), 'a SAM configuration'),
  }
}

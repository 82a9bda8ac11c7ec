/** Whether one name is the other without its outer folders, as when a file of a folder is picked by itself. */
function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((name) => `/${name.normalize().toLowerCase()}`)
  return a.endsWith(b) || b.endsWith(a)
}

/** Of the names that may be this file's, the one in the fewest folders. None if that leaves a doubt. */
function nearest(name: string, names: string[]): string | undefined {
  if (names.includes(name)) return name
  const alike = names.filter((other) => isSameFile(name, other))
  const depthOf = (path: string): number => path.split('/').length
  const shallowest = alike.filter((path) => depthOf(path) === Math.min(...alike.map(depthOf)))
  return shallowest.length === 1 ? shallowest[0] : undefined
}

/** Gives each added file the name of the known one that it replaces: "survey.dat" replaces "cod/survey.dat". */
export function underKnownNames<File extends { name: string }>(added: File[], known: string[]): File[] {
  const names = added.map(({ name }) => name)
  return added.map((file) => {
    if (known.includes(file.name) || !known.some((name) => isSameFile(file.name, name))) return file
    const rivals = names.filter((name) => name !== file.name)
    const name = nearest(file.name, [...new Set([...known, ...rivals])])
    const isReplaced = name !== undefined && known.includes(name) && nearest(name, names) === file.name
    return isReplaced ? { ...file, name } : file
  })
}

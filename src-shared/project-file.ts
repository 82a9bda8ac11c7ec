export const isProjectFile = (name: string): boolean => /\.taufit$/i.test(name)

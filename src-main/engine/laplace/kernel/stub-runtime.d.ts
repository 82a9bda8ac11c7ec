// The stub runtime can free everything at once; AssemblyScript's own declarations leave that out.
declare namespace heap {
  export function reset(): void
}

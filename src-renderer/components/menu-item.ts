export interface MenuItem {
  label: string
  run: () => unknown
  danger?: boolean
}

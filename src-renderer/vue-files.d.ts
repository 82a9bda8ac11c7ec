// Typed ESLint cannot read .vue files; vue-tsc ignores this and uses their real types.
declare module '*.vue' {
  import type { DefineComponent } from 'vue'
  const component: DefineComponent
  export default component
}

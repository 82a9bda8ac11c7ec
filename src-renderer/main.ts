import '@shared/schema'
import '@fontsource-variable/inter'
import './styles/tokens.css'
import './styles/base.css'
import './styles/controls.css'
import { registerCharts } from '@shared/views/chart/config'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { router } from './router'
import AppShell from './shell/AppShell.vue'
import { useToasts } from './stores/toasts'

registerCharts()

const app = createApp(AppShell).use(createPinia()).use(router)
app.config.errorHandler = (error) => {
  console.error(error)
  useToasts().fail(error)
}
app.mount('#app')

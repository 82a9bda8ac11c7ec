import { createRouter, createWebHashHistory, type RouteLocationNormalized } from 'vue-router'
import StockChecks from './screens/analyses/StockChecks.vue'
import BatchReport from './screens/batch/BatchReport.vue'
import BatchScreen from './screens/batch/BatchScreen.vue'
import CompareScreen from './screens/compare/CompareScreen.vue'
import DeletedScreen from './screens/DeletedScreen.vue'
import FitScreen from './screens/fit/FitScreen.vue'
import MissingScreen from './screens/MissingScreen.vue'
import OptimisersScreen from './screens/optimisers/OptimisersScreen.vue'
import DesignPlan from './screens/plan/DesignPlan.vue'
import StockPlan from './screens/plan/StockPlan.vue'
import ComparisonReport from './screens/report/ComparisonReport.vue'
import StockReport from './screens/report/StockReport.vue'
import RunPage from './screens/run/RunPage.vue'
import StockPage from './screens/stock/StockPage.vue'
import StudyEditor from './screens/study/StudyEditor.vue'
import WelcomeScreen from './screens/welcome/WelcomeScreen.vue'

const stockProps = ({ params }: RouteLocationNormalized): object => ({ stockId: Number(params.id) })
const runProps = ({ params }: RouteLocationNormalized): object => ({
  runId: Number(params.runId),
  report: params.tab === 'report',
  checks: params.tab === 'checks',
})

// The data screens load on demand, because their grid is most of the app's size.
export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: WelcomeScreen },
    { path: '/import', component: () => import('./screens/data/ImportScreen.vue') },
    {
      path: '/stocks/:id(\\d+)',
      component: StockPage,
      props: stockProps,
      children: [
        { path: '', redirect: ({ params }) => `/stocks/${String(params.id)}/fit` },
        { path: 'data', component: () => import('./screens/data/DataScreen.vue'), props: stockProps },
        { path: 'fit', component: FitScreen, props: stockProps },
        { path: 'checks', component: StockChecks, props: stockProps },
        { path: 'plan', component: StockPlan, props: stockProps },
        { path: 'report', component: StockReport, props: stockProps },
      ],
    },
    { path: '/batch', component: BatchScreen },
    { path: '/batch/report', component: BatchReport },
    { path: '/compare', component: CompareScreen },
    { path: '/optimisers', component: OptimisersScreen },
    { path: '/compare/report', component: ComparisonReport },
    { path: '/deleted', component: DeletedScreen },
    { path: '/plans/new', component: DesignPlan },
    { path: '/studies/new', component: StudyEditor },
    { path: '/runs/:runId(\\d+)/:tab(checks|report)?', component: RunPage, props: runProps },
    { path: '/help/:page?', component: () => import('./screens/help/HelpScreen.vue'), props: true },
    { path: '/:unknown(.*)', component: MissingScreen },
  ],
})

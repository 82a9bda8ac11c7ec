import { createRouter, createWebHashHistory, type RouteLocationNormalized } from 'vue-router'

const stockId = (route: RouteLocationNormalized): object => ({ stockId: Number(route.params.id) })

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: () => import('./screens/welcome/WelcomeScreen.vue') },
    { path: '/import', component: () => import('./screens/data/ImportScreen.vue') },
    {
      path: '/stocks/:id(\\d+)/data',
      component: () => import('./screens/data/DataScreen.vue'),
      props: stockId,
    },
  ],
})

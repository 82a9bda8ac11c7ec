<template>
  <h1 class="page">Taufit</h1>
</template>

name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  installer:
    strategy:
      fail-fast: false
      # npm fetches native modules for the runner's own processor, so each is built on its own.
      matrix:
        include:
          - os: ubuntu-latest
            app: release/linux-unpacked/taufit-desktop
            display: xvfb-run --auto-servernum
          - os: windows-latest
            app: release/win-unpacked/Taufit.exe
          - os: macos-latest
            app: release/mac-arm64/Taufit.app/Contents/MacOS/Taufit
          - os: macos-15-intel
            app: release/mac/Taufit.app/Contents/MacOS/Taufit
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci
      - run: npx install-electron
      - name: Let Chromium's sandbox start outside an installed package
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Smoke-test the checkout in Electron
        run: ${{ matrix.display }} npx vitest run tests/hosts/electron-smoke.test.ts
        env:
          TAUFIT_NEED_ELECTRON: '1'
      - name: Build the installers
        run: npm run dist -- "--config.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Smoke-test the packed app
        run: ${{ matrix.display }} npx vitest run tests/hosts/electron-smoke.test.ts
        env:
          TAUFIT_NEED_ELECTRON: '1'
          TAUFIT_PACKED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: taufit-${{ matrix.os }}
          path: release/Taufit-*
          if-no-files-found: error

  npm-install:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: echo "TAUFIT_OTHER_NODES=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v5
        with:
          node-version: 22.14.0
      - run: npm ci
      - run: npm test -- tests/packaging

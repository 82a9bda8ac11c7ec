appId: org.taufit.Taufit
copyright: Copyright © 2026 The Taufit authors
icon: resources/icons/icon.png
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
publish: null

files:
  - out/{main,preload,renderer}/**
  - resources/**
  - LICENSE
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/pdfmake/{build,src}/**'
  - '!**/*.map'
# Skia opens font files itself and cannot see into an archive. Plain files also let Node run what was packed.
asar: false
# The native modules are Node-API, so one build serves Node and Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false

fileAssociations:
  - ext: taufit
    name: Taufit project
    description: A stock with its runs
    mimeType: application/x-taufit
    role: Viewer

win:
  target: [nsis, zip]
nsis:
  oneClick: false
  # The installer registers the file type only when it installs for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  category: public.app-category.education
  # Signed ad hoc, which Apple silicon needs. The hardened runtime would refuse libraries signed that way.
  identity: '-'
  hardenedRuntime: false

linux:
  target: [deb, AppImage]
  category: Science
  maintainer: The Taufit authors
  # `taufit` is the name of the command that npm installs.
  executableName: taufit-desktop
  syncDesktopName: true

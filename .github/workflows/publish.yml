name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: The tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      # The packages hold the Deno that builds them, so it must be one that npm has.
      - run: npm install -g deno@2
      - run: deno task test
      - run: deno task check
      - run: deno task package
      - run: sha256sum syncline-* > SHA256SUMS
        working-directory: dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist
          compression-level: 0

  smoke-test:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64, runner: windows-2025 }
          - { platform: win32-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: dist
      - run: npm install -g deno@2
      - name: Unpack, under a path with a space
        run: |
          mkdir "../my tools" && cd "../my tools"
          for file in "$OLDPWD"/dist/*-"$PLATFORM".*; do
            case $file in
              *.tar.gz) tar -xzf "$file" ;;
              *) unzip -q "$file" ;;
            esac
          done
      - name: Try the archive, the extension's command and the npm package
        run: |
          try() { deno run -A tests/packaging/trial.ts --no-browser "$@"; }
          try "$GITHUB_WORKSPACE/../my tools/syncline-${GITHUB_REF_NAME#v}-$PLATFORM/bin/syncline"
          try "$GITHUB_WORKSPACE/../my tools/extension/syncline/bin/syncline"
          npm install -g ./dist/syncline-*.tgz
          syncline --version
          # On Windows the name stands for a .cmd file, whose children would outlive the trial.
          try node "$(npm root -g)/syncline/bin/syncline.mjs"

  release:
    needs: smoke-test
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
      - run: npx -y deno@2 publish

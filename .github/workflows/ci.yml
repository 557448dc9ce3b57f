name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    # The scripts install Debian's packages.
    container: rust:1.95-bookworm
    strategy:
      fail-fast: false
      matrix:
        stages: ["", "semver licences new-game", "bevy-0.20", "web"]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The checks compare with each release.
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run ${{ matrix.stages }}

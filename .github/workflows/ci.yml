name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/gemcheck
            ~/.cargo/registry
          key: ci-${{ runner.os }}-${{ hashFiles('Cargo.lock', 'tests/requirements.txt', 'scripts/build-docs') }}
          restore-keys: ci-${{ runner.os }}-
      - if: runner.os == 'Linux'
        run: bash .ci/run
      # The linters and the tests in Python need only one system.
      - if: runner.os != 'Linux'
        run: . scripts/quick-release && CARGO_TARGET_DIR=~/.cache/gemcheck/target cargo test --release --locked

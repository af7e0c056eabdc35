# Builds the binary and the wheel for each platform, and the VS Code extension, as artifacts. It publishes nothing.
# This workflow passes actionlint, and has not been run.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # On Linux this builds in a manylinux image, so the binary runs on old distributions too.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --out wheels
      - name: Try the wheel
        run: |
          python -m pip install wheels/*.whl
          python -c "import isostat"
          isostat check examples/door.isostat.json
      # An artifact keeps no file modes, and an archive does.
      - name: Pack the wheel's binary on its own
        run: |
          python -m zipfile -e wheels/*.whl unpacked
          mkdir isostat
          cp unpacked/*.data/scripts/isostat* README.md LICENSE* isostat/
          chmod +x isostat/isostat*
          tar -czf isostat-${{ matrix.target }}.tar.gz isostat
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            wheels/*.whl
            isostat-*.tar.gz

  vscode:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci
      - run: npm run package --workspace clients/vscode
      - uses: actions/upload-artifact@v4
        with:
          name: vscode
          path: clients/vscode/isostat.vsix

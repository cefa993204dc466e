name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The container has the Mesa that the reference pictures were drawn with.
          - { os: ubuntu-latest, container: "debian:12" }
          - { os: windows-latest }
          - { os: macos-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust

      - name: Lint
        run: |
          cargo fmt --check
          cargo clippy --locked --all-targets --all-features -- -D warnings

      - name: Test, with the real window
        if: runner.os == 'Linux'
        run: scripts/test

      - name: Test what needs no OpenGL
        if: runner.os != 'Linux'
        run: cargo test --locked

  notices:
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust
      - run: scripts/notices THIRD-PARTY-NOTICES.txt
      - uses: actions/upload-artifact@v4
        with:
          name: notices
          path: THIRD-PARTY-NOTICES.txt
          if-no-files-found: error

  pack:
    needs: [test, notices]
    strategy:
      matrix:
        include:
          # The container is an old Ubuntu, so that the binary asks for an old C library.
          - { os: ubuntu-latest, container: "ubuntu:22.04", binary: player, archive: player-linux-x86_64.tar.gz }
          - { os: windows-latest, binary: player.exe, archive: player-windows-x86_64.zip }
          - { os: macos-latest, binary: player, archive: player-macos-arm64.tar.gz }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    env:
      # So that player.exe needs no Visual C++ runtime beside it.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      BINARY: ${{ matrix.binary }}
      ARCHIVE: ${{ matrix.archive }}
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust
      - uses: actions/download-artifact@v4
        with:
          name: notices

      - name: Build and pack the binary
        run: |
          cargo build --release --locked
          cp "target/release/$BINARY" .
          "./$BINARY" check data
          files=("$BINARY" LICENSE-APACHE LICENSE-MIT THIRD-PARTY-NOTICES.txt)
          # The Rust toolchain has the notices of its standard library.
          cp "$(rustc --print sysroot)/share/doc/rust/COPYRIGHT-library.html" RUST-NOTICES.html
          files+=(RUST-NOTICES.html)
          if [[ $ARCHIVE == *.zip ]]; then
            7z a "$ARCHIVE" "${files[@]}"
          else
            tar -czf "$ARCHIVE" "${files[@]}"
          fi

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.archive }}
          path: ${{ matrix.archive }}
          if-no-files-found: error

  release:
    needs: pack
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: player-*
          merge-multiple: true

      - name: Attach the binaries to the release
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" player-* --clobber

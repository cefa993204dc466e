name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, so that the binary asks for an old C library.
          - { os: ubuntu-22.04, binary: player, archive: player-linux-x86_64.tar.gz }
          - { os: windows-latest, binary: player.exe, archive: player-windows-x86_64.zip }
          - { os: macos-latest, binary: player, archive: player-macos-arm64.tar.gz }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      # So that player.exe needs no Visual C++ runtime beside it.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      BINARY: ${{ matrix.binary }}
      ARCHIVE: ${{ matrix.archive }}
    steps:
      - uses: actions/checkout@v4

      - name: Install Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
          rustup default 1.95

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

      - name: Build and pack the binary
        if: github.ref_type == 'tag'
        run: |
          cargo build --release --locked
          cp "target/release/$BINARY" .
          "./$BINARY" check data
          if [[ $ARCHIVE == *.zip ]]; then
            7z a "$ARCHIVE" "$BINARY" LICENSE-APACHE LICENSE-MIT
          else
            tar -czf "$ARCHIVE" "$BINARY" LICENSE-APACHE LICENSE-MIT
          fi

      - uses: actions/upload-artifact@v4
        if: github.ref_type == 'tag'
        with:
          name: ${{ matrix.archive }}
          path: ${{ matrix.archive }}
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true

      - name: Attach the binaries to the release
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" player-* --clobber

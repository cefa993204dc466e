name: Install Rust
description: Installs the toolchain. In a bare container, it first installs rustup and a C++ compiler.

runs:
  using: composite
  steps:
    - shell: bash
      run: |
        if ! command -v rustup; then
          scripts/install-packages ca-certificates curl g++
          curl --proto '=https' --fail --silent https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
          PATH=$HOME/.cargo/bin:$PATH
        fi
        rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
        rustup default 1.95

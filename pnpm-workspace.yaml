packages:
  - packages/*
  - test

# None of these needs its install script: binaries come from optional dependencies.
ignoredBuiltDependencies:
  - bufferutil
  - ccxt
  - esbuild
  - msw

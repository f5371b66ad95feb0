packages:
  - .
  - packages/*
ignoredBuiltDependencies:
  - msgpackr-extract
onlyBuiltDependencies:
  - esbuild

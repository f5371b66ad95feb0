packages:
  - .
  - packages/*
onlyBuiltDependencies:
  - esbuild

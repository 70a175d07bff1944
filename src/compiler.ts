export { type BuildOptions, type BuildResult, build } from './build/compiler/build.js'
export {
  type MapFilesOptions,
  mapFiles,
  type ReadRouteFileOptions,
  readRouteFile,
} from './build/compiler/definitions.js'
export { BuildError, type Diagnostic } from './build/compiler/diagnostics.js'

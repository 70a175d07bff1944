export { type BuildOptions, type BuildResult, build } from './compiler/build.js'
export {
  type MapFilesOptions,
  mapFiles,
  type ReadRouteFileOptions,
  readRouteFile,
} from './compiler/definitions.js'
export { BuildError, type Diagnostic } from './compiler/diagnostics.js'

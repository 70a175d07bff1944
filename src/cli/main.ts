#!/usr/bin/env node
import { cac } from 'cac'
import { type BuildFlags, runBuild } from '../build/commands/build.js'
import { runInit } from '../build/commands/init.js'
import { ownManifest } from '../build/commands/manifest.js'
import { runMatch } from '../build/commands/match.js'
import { printFailure, UsageError } from '../build/commands/output.js'
import { type RoutesFlags, runRoutes } from '../build/commands/routes.js'

const cli = cac('trieway')

cli
  .command('init [project]', 'Set up a Worker, or say what an existing one lacks')
  .action((project = '.') => runInit(project))

cli
  .command('build [dir]', 'Compile the routes folder (default: routes)')
  .option('--watch', 'Build again on each change')
  .option('--check', 'Write nothing, and fail if the output is out of date')
  .action((dir = 'routes', flags: BuildFlags = {}) => runBuild(dir, flags))

cli
  .command('routes [dir]', 'List the routes in the order of precedence')
  .option('--tree', 'Draw the trie')
  .option('--json', 'Print JSON')
  .action((dir = 'routes', flags: RoutesFlags = {}) => runRoutes(dir, flags))

cli
  .command('match <method> <url> [dir]', 'Show which route would answer, and why others would not')
  .option('--json', 'Print JSON')
  .action((method: string, url: string, dir = 'routes', flags: { json?: boolean } = {}) =>
    runMatch(method, url, dir, flags.json),
  )

cli
  .command('openapi [dir]', 'Build the routes, and print their OpenAPI 3.1 document')
  .option(
    '--config <file>',
    'A module that exports the options (default: _openapi.ts in the folder)',
  )
  .option('--title <title>', 'The title of the API')
  .option('--api-version <version>', 'The version of the API')
  .option('--server <url>', 'A URL at which the API is served; give it once for each')
  .action(async (dir = 'routes') => {
    const { runOpenApi } = await import('../build/commands/openapi.js')
    return runOpenApi(dir, process.argv.slice(2))
  })

cli.help()
cli.option('-v, --version', 'Display the version')

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit())

try {
  const { args, options } = cli.parse(process.argv, { run: false })
  if (options.version && cli.matchedCommandName === 'openapi') {
    throw new UsageError('Give the version of your API with --api-version.')
  }
  if (options.version) console.log(ownManifest.version)
  else if (cli.matchedCommand) process.exitCode = await cli.runMatchedCommand()
  else if (args.length && !options.help) throw new UsageError(`There is no command "${args[0]}".`)
  else if (!options.help) {
    cli.globalCommand.checkUnknownOptions()
    cli.outputHelp()
  }
} catch (error) {
  printFailure(error)
  process.exitCode = 1
}

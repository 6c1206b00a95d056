import { type Command, InvalidArgumentError } from "commander";

export function addViewCommand(program: Command): void {
  program
    .command("view")
    .description("show a PMTiles archive as a map in the browser")
    .argument("<archive>", "a .pmtiles file")
    .option("--port <number>", "the port to serve on (default: any free one)", parsePort)
    .action(async (archive: string, _options, command: Command) => {
      const { port, quiet } = command.optsWithGlobals<{ port?: number; quiet?: boolean }>();
      // Loaded late, so that other commands do not pay for the HTTP server.
      const { serveArchive } = await import("../display/viewer/serve-archive.js");
      const { url } = await serveArchive(archive, { port });
      console.log(url);
      if (!quiet) console.error("Open that address in a browser. Press Ctrl+C to stop.");
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}
